"""Dense helium from first principles: path-integral Monte Carlo, and the dense surface built on it."""
