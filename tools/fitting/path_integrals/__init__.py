"""Dense helium from first principles: path-integral Monte Carlo, and the simulated surface built on it."""
