"""Writes he3.html, which holds all that it needs, and the module he3.mjs with its types."""

import base64
import gzip
import hashlib
import html
import json
import re
import textwrap
from importlib import metadata
from pathlib import Path

from he3_backend._errors import UnavailableError
from he3_backend._export.web.assembly import web_assembly
from he3_backend._export.web.tables import page_tables

_SOURCE = Path(__file__).with_name("source")
# The page's modules, each after those that it imports. They become one script, so they share one set of names.
_MODULES = ("basics", "units", "states", "address", "remarks", "results", "chart", "diagrams", "table", "main")
_BOKEH_SCRIPTS = ("bokeh/server/static/js/bokeh.min.js", "bokeh/server/static/js/bokeh-api.min.js")
_RUNTIME_LICENCES = ("ziglang/LICENSE", "ziglang/lib/libc/wasi/LICENSE-MIT", "ziglang/lib/libc/musl/COPYRIGHT")


def _source(name: str) -> str:
    return (_SOURCE / name).read_text(encoding="utf-8")


def _installed(package: str) -> metadata.Distribution:
    try:
        return metadata.distribution(package)
    except metadata.PackageNotFoundError:
        raise UnavailableError(
            f'The calculator needs {package}. Install the extra `web`, as in: pip install ".[web]"'
        ) from None


def _file_of(package: str, name: str) -> str:
    return Path(str(_installed(package).locate_file(name))).read_text(encoding="utf-8")


def _licence(package: str) -> str:
    installed = _installed(package)
    text = installed.read_text(f"licenses/{installed.metadata['License-File']}")
    if text is None:
        raise UnavailableError(f"The installed {package} has no licence file, and the page must carry it")
    return f"{package} {installed.version}\n\n{text}"


def _module_licences() -> str:
    runtime = (f"From {name}, for the C runtime\n\n{_file_of('ziglang', name)}" for name in _RUNTIME_LICENCES)
    return "\n\n".join([_licence("he3_backend"), *runtime])


def _as_one_script(modules: list[str]) -> str:
    return re.sub(r'^import \{[^}]*\} from "[^"]*";\n|^export ', "", "\n".join(modules), flags=re.MULTILINE)


def _policy(*scripts: str) -> str:
    """The browser then runs these scripts alone, and lets the page make no request."""
    hashes = (f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'" for script in scripts)
    allowed = f"script-src {' '.join(hashes)} 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:"
    return f"default-src 'none'; form-action 'none'; {allowed}"


def page_text(module: str) -> str:
    bokeh = "\n".join(_file_of("bokeh", name) for name in _BOKEH_SCRIPTS)
    script = _as_one_script([module, *(_source(f"{name}.mjs") for name in _MODULES)])
    # Each mark is valid where it stands, so that page.html can be linted.
    parts = {
        "@POLICY@": _policy(bokeh, script),
        "/* @STYLE@ */": _source("page.css"),
        "@LICENCES@": html.escape(f"{_module_licences()}\n\n{_licence('bokeh')}"),
        '"@TABLES@"': json.dumps(page_tables(), separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        "/* @BOKEH@ */": bokeh,
        "/* @PAGE@ */": script,
    }
    return re.sub("|".join(map(re.escape, parts)), lambda mark: parts[mark[0]], _source("page.html"))


def export_web(folder: Path) -> Path:
    """Returns the page's path."""
    for package in ("bokeh", "ziglang"):
        _installed(package)
    folder.mkdir(parents=True, exist_ok=True)
    kernel = base64.b64encode(gzip.compress(web_assembly(), mtime=0)).decode()
    module = _source("he3.mjs").replace("@KERNEL@", kernel)
    files = {
        "he3.html": page_text(module),
        "he3.mjs": f"{module}\n{textwrap.indent(_module_licences(), '// ')}",
        "he3.d.mts": _source("he3.d.mts"),
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    return folder / "he3.html"
