"""Saturation and the flashes of a pure fluid. A single phase of the mixture uses them too."""
