"""Free energies, transport and melting."""
