import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings
from shell import words

os.environ["MPLBACKEND"] = "Agg"
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=300, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.fixture
def run_python():
    """Run code in a new interpreter, and return what it prints."""

    def run(code, cwd=ROOT, **environment):
        done = subprocess.run(
            [sys.executable, "-c", code],
            cwd=cwd,
            env={**os.environ, **environment},
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    return run


@pytest.fixture
def he3(capsys):
    """Run the command, which must succeed, and return what it prints. Its remarks are then in `he3.notes`."""
    from he3_backend._cli.main import main

    def run(line):
        status = main(words(line))
        printed, run.notes = capsys.readouterr()
        assert status == 0, run.notes
        return printed

    return run


@pytest.fixture
def refusal(capsys):
    """Run the command, which must fail and print nothing else, and return its last line."""
    from he3_backend._cli.main import main

    def run(line):
        status = main(words(line))
        printed, notes = capsys.readouterr()
        assert (status, printed) == (2, "")
        return notes.splitlines()[-1]

    return run


@pytest.fixture(scope="session")
def library_folder(tmp_path_factory):
    """The exported C library. Where it cannot be linked, HE3_TEST_LIBRARY may name a folder that has one."""
    import he3_backend

    if folder := os.environ.get("HE3_TEST_LIBRARY"):
        return Path(folder)
    if not (importlib.util.find_spec("ziglang") or (sys.platform != "win32" and shutil.which("cc"))):
        pytest.skip("needs a C compiler or ziglang")
    return he3_backend.export("library", tmp_path_factory.mktemp("a folder; with $odd characters")).parent


def need(found, what):
    """Skip a test of the calculator for want of something, unless HE3_TEST_WEB says that they must all run."""
    if not found:
        (pytest.fail if os.environ.get("HE3_TEST_WEB") else pytest.skip)(f"The calculator is not tested without {what}")
    return found


@pytest.fixture(scope="session")
def web_folder(tmp_path_factory):
    """The exported calculator and module."""
    from he3_backend._cli.main import main

    need(all(map(importlib.util.find_spec, ("bokeh", "ziglang"))), "the extra `web`")
    folder = tmp_path_factory.mktemp("web") / "a new folder, with #odd characters"
    assert main(["export", "--format", "web", "-o", str(folder)]) == 0
    return folder
