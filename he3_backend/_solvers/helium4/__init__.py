"""Solvers for helium-4 with its superfluid. From 3 K they are the pure fluid's."""
