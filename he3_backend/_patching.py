"""Stored pickles name these classes by this path."""

from he3_backend._interface.patching import AbstractState, _DiagramState

__all__ = ["AbstractState", "_DiagramState"]
