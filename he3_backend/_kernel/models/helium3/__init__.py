"""What helium-3 alone has."""
