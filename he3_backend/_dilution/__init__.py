"""What the functions of `he3_backend.dilution` are made from."""
