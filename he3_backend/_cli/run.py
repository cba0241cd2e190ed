"""`he3 run`: a script that is written for CoolProp, HE3PAK or HEPAK gets our fluids, and so do its workers."""

import os
import runpy
import sys
from argparse import Namespace
from pathlib import Path

from he3_backend import he3pak, hepak
from he3_backend._interface.leniency import set_nan_on_error
from he3_backend._interface.patching import install

_STARTUP_FOLDER = Path(__file__).with_name("startup")


def prepare(gives_nan: bool) -> None:
    install()
    set_nan_on_error(gives_nan)
    # Ahead of the wrappers that lie beside such scripts, which need Windows
    sys.modules.update(he3pak=he3pak, hepak=hepak)


def _prepare_workers(gives_nan: bool) -> None:
    """A worker that is not forked is a new interpreter. It inherits only the environment, and runs `sitecustomize`."""
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(_STARTUP_FOLDER), os.environ.get("PYTHONPATH")]))
    os.environ["HE3_BACKEND_RUN_PREFIX"] = sys.prefix
    os.environ["HE3_BACKEND_RUN_NAN"] = "1" if gives_nan else ""


def run_command(arguments: Namespace) -> None:
    prepare(arguments.nan)
    _prepare_workers(arguments.nan)
    sys.argv = [arguments.script, *arguments.arguments]
    sys.path.insert(0, str(Path(arguments.script).resolve().parent))
    runpy.run_path(arguments.script, run_name="__main__")
