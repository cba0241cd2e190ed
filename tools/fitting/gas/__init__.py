"""Helium-3 gas from first principles: the simulated isotherms, and the rows that make an equation follow them."""
