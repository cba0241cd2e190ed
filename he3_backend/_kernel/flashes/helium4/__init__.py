"""The flashes of helium-4 with its superfluid."""
