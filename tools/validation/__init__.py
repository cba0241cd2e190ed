"""Checks the models against data and against themselves, and writes the results into `docs/`."""
