"""The helium-3/helium-4 mixture."""
