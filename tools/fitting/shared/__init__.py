"""What the fits share: files, literature, regression and plain solvers."""
