"""Stored pickles name this class by this path."""

from he3_backend._interface.compare import Comparison

__all__ = ["Comparison"]
