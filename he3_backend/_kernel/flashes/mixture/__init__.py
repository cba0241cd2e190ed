"""Phase equilibrium and the flashes of the mixture."""
