"""Draws the tutorial's pictures, by running the tutorial."""

import subprocess
import sys

from tools.validation.pages import DOCS, python_blocks


def draw() -> None:
    blocks = python_blocks("tutorial.md")
    folder = DOCS / "images" / "tutorial"
    folder.mkdir(exist_ok=True)
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], cwd=folder, check=True, stdout=subprocess.DEVNULL)
