"""Python runs this as it starts, in every process that a script under `he3 run` launches."""

import importlib.machinery
import importlib.util
import os
import sys


def _run_the_hidden_sitecustomize() -> None:
    """The installation may have its own, which this file stands in front of."""
    others = [folder for folder in sys.path if os.path.abspath(folder) != os.path.dirname(__file__)]
    spec = importlib.machinery.PathFinder.find_spec("sitecustomize", others)
    if spec and spec.loader:
        spec.loader.exec_module(importlib.util.module_from_spec(spec))


def _may_be_a_worker() -> bool:
    """Another installation of Python is not one. Nor is the helper that tracks a pool's resources."""
    if os.environ.get("HE3_BACKEND_RUN_PREFIX") != sys.prefix:
        return False
    return not any("resource_tracker import main" in word for word in sys.orig_argv)


_run_the_hidden_sitecustomize()
if _may_be_a_worker():
    from he3_backend._cli.run import prepare

    prepare(gives_nan=bool(os.environ.get("HE3_BACKEND_RUN_NAN")))
