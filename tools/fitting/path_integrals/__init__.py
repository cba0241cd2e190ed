"""Dense helium from first principles: path-integral Monte Carlo, and the reference built on it."""
