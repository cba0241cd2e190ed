"""Tells PyInstaller of the files that it cannot find by following imports."""

from pathlib import Path


def hook_folders() -> list[str]:
    return [str(Path(__file__).parent)]
