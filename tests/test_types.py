"""The public API as type checkers, `dir` and a notebook's completion see it."""

import inspect
import json
import os
import re
import shutil
import subprocess
import sys
import typing
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.version import Version
from test_manual import EXAMPLE, PAGES, ROOT, read

import he3_backend as he3
from he3_backend import dilution, he3pak, hepak, plots, thermometry
from he3_backend._export.files import FORMATS, Format, TargetName
from he3_backend._export.library.objects import TARGETS
from he3_backend._vocabulary import coolprop_constants
from he3_backend._vocabulary.coolprop_names import COOLPROP_VERSION
from tools.coolprop_types import generated_files

SCRIPT = Path(__file__).parent / "typed" / "script.py"
FUNCTIONS = [
    *(
        getattr(module, name)
        for module in (he3, dilution, he3pak, hepak, plots, thermometry)
        for name in module.__all__
    ),
    *(method for name, method in vars(he3.AbstractState).items() if name[0] != "_"),
]
FUNCTIONS = list(filter(inspect.isfunction, FUNCTIONS))
not_for_older_coolprop = pytest.mark.skipif(
    Version(version("CoolProp")) < Version(COOLPROP_VERSION), reason="the names are listed from a later CoolProp"
)

# These packages have no types, or take long to check. What they return is unknown, as are the arguments of the
# manual's own functions, which have no annotations. The script has neither excuse, and is checked with no allowance.
OTHERS = ["CoolProp", "dask", "distributed", "joblib", "pandas", "pint", "scipy", "tespy", "xarray"]
MYPY_SETTINGS = f"""
[mypy]
strict = True
[mypy-{",".join(f"{name}.*" for name in OTHERS)}]
follow_imports = skip
follow_imports_for_stubs = True
ignore_missing_imports = True
"""
MYPY_IN_MANUAL = "# mypy: allow-untyped-defs, allow-untyped-calls, allow-subclassing-any, allow-redefinition"
PYRIGHT_IN_MANUAL = "# pyright: " + ", ".join(
    f"report{rule}=false"
    for rule in (
        *("UnknownArgumentType", "UnknownLambdaType", "UnknownMemberType", "UnknownParameterType"),
        *("UnknownVariableType", "MissingParameterType", "MissingTypeStubs", "MissingModuleSource"),
        *("UnusedExpression", "ConstantRedefinition", "DuplicateImport"),  # T is no constant, and a page is no module
    )
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A user's folder, and the environment in which the package is installed for it.

    Checkers cannot follow every kind of editable install. So the package is copied to a folder on Python's path, where
    they treat it as any installed one, and mypy needs its `py.typed`.
    """
    folder, site = tmp_path_factory.mktemp("project"), tmp_path_factory.mktemp("site-packages")
    unneeded = shutil.ignore_patterns("__pycache__", "objects", "fluids")
    shutil.copytree(Path(he3.__file__).parent, site / "he3_backend", ignore=unneeded)
    shutil.copy(SCRIPT, folder)
    for page in PAGES:
        if examples := [code for code, _ in EXAMPLE.findall(read(page))]:
            name = re.sub(r"\W", "_", page.relative_to(ROOT).as_posix())
            text = "\n".join([MYPY_IN_MANUAL, PYRIGHT_IN_MANUAL, *examples])
            (folder / f"{name}.py").write_text(text, encoding="utf-8")
    (folder / "mypy.ini").write_text(MYPY_SETTINGS)
    settings = {"typeCheckingMode": "strict", "useLibraryCodeForTypes": False}
    (folder / "pyrightconfig.json").write_text(json.dumps(settings))
    # The second stops pyright's launcher from asking PyPI for a newer version.
    return folder, {**os.environ, "PYTHONPATH": str(site), "PYRIGHT_PYTHON_IGNORE_WARNINGS": "1"}


def run_checker(project, *arguments):
    folder, environment = project
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=600)
    assert done.returncode == 1 and done.stdout, done.stdout + done.stderr  # 1 says that it ran and found errors
    return done.stdout


def mypy_errors(project):
    found = map(json.loads, run_checker(project, "mypy", "--output", "json", ".").splitlines())
    return [(each["file"], each["line"], each["message"]) for each in found if each["severity"] == "error"]


def pyright_errors(project):
    found = json.loads(run_checker(project, "pyright", "--outputjson", "--pythonpath", sys.executable))
    return [(each["file"], each["range"]["start"]["line"] + 1, each["message"]) for each in found["generalDiagnostics"]]


@pytest.mark.parametrize("errors_of", [mypy_errors, pyright_errors])
def test_a_checker_flags_each_planted_mistake_and_nothing_else(project, errors_of):
    sources = {path.name: read(path).splitlines() for path in project[0].glob("*.py")}
    flagged = {(Path(file).name, line): message for file, line, message in errors_of(project)}
    planted = {(SCRIPT.name, k) for k, line in enumerate(sources[SCRIPT.name], 1) if line.endswith("# mistake")}
    assert len(planted) > 30 and len(sources) > 10
    missed = [sources[name][line - 1] for name, line in sorted(planted - set(flagged))]
    false_alarms = [
        f"{name}: {sources[name][line - 1]}\n    {message}"
        for (name, line), message in flagged.items()
        if (name, line) not in planted
    ]
    assert not missed and not false_alarms, "\n".join(["Missed:", *missed, "False alarms:", *false_alarms])


def test_no_public_function_takes_or_gives_any():
    for function in FUNCTIONS:
        for form in typing.get_overloads(function) or [function]:
            signature = inspect.signature(form)
            for kind in (signature.return_annotation, *(p.annotation for p in signature.parameters.values())):
                assert typing.Any not in (kind, *typing.get_args(kind)[:1]) or "ndarray" in str(kind), function


def test_overloads_have_the_arguments_and_defaults_of_their_function():
    def arguments(function):
        return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]

    pairs = [(function, form) for function in FUNCTIONS for form in typing.get_overloads(function)]
    assert len(pairs) > 50
    for function, form in pairs:
        if function not in (he3.PropsSI, he3.set_reference_state):  # these count their arguments
            assert arguments(form) == arguments(function), function
        assert (form.__kwdefaults__ or {}).items() <= (function.__kwdefaults__ or {}).items()


def test_literals_list_the_choices_that_exist():
    assert typing.get_args(Format) == FORMATS
    assert set(typing.get_args(TargetName)) == set(TARGETS)
    assert set(typing.get_args(thermometry._Point)) == set(thermometry.FIXED_POINTS)
    assert set(typing.get_args(thermometry._Scale)) == set(thermometry._SCALE_NAMES)
    assert {"load", *dilution.MachineArguments.__annotations__} == {
        *inspect.signature(dilution.operating_point).parameters
    }


@not_for_older_coolprop
def test_coolprops_names_and_types_are_current():
    for path, text in generated_files().items():
        assert read(path) == text, "Run: python -m tools.coolprop_types"


@not_for_older_coolprop
def test_completion_and_a_misspelt_name_do_not_import_coolprop(run_python):
    code = """
import sys, he3_backend, he3_backend.CoolProp as CP
assert {"dilution", "thermometry", "plots", "PropsSI", "PT_INPUTS", "iHvapmass", "HAPropsSI"} <= set(dir(he3_backend))
assert {"PropsSI", "PT_INPUTS", "iphase_solid", "HAPropsSI"} <= set(dir(CP))
assert not any(hasattr(module, name) for module in (he3_backend, CP) for name in ("PropSI", "_repr_html_"))
print(*sys.modules)
"""
    assert {"CoolProp", "matplotlib", "scipy", "tespy"}.isdisjoint(run_python(code).split())


@not_for_older_coolprop
def test_every_name_that_dir_shows_exists():
    assert [name for module in (he3, he3.CoolProp) for name in dir(module) if not hasattr(module, name)] == []
    assert set(he3.CoolProp.__all__) == set(dir(he3.CoolProp))


def test_dir_leaves_out_a_submodule_that_could_not_be_imported(monkeypatch):
    monkeypatch.setitem(sys.modules, "tespy", None)
    assert "tespy" not in dir(he3) and "plots" in dir(he3)


def test_a_name_that_only_another_version_of_coolprop_has_is_passed_on(monkeypatch):
    monkeypatch.setattr(coolprop_constants.native(), "iNew", 99, raising=False)
    monkeypatch.setattr(coolprop_constants, "COOLPROP_VERSION", "0.0")
    coolprop_constants._names_are_of_installed_version.cache_clear()
    try:
        assert he3.CoolProp.iNew == 99
    finally:
        vars(he3).pop("iNew", None)
        coolprop_constants._names_are_of_installed_version.cache_clear()
