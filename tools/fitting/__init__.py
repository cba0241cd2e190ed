"""Fits the models to the data in `tools/fitting/data` and writes `fluids/`: `python -m tools.fitting`."""
