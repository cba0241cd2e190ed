"""Draws the tutorial's pictures, by running the tutorial."""

import re
import subprocess
import sys

from tools.validation.pages import DOCS


def draw() -> None:
    blocks = re.findall(r"```python\n(.*?)```", (DOCS / "tutorial.md").read_text(encoding="utf-8"), re.DOTALL)
    folder = DOCS / "images" / "tutorial"
    folder.mkdir(exist_ok=True)
    subprocess.run([sys.executable, "-c", "\n".join(blocks)], cwd=folder, check=True, stdout=subprocess.DEVNULL)
