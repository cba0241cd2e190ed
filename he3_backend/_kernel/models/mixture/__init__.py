"""The helium-3/helium-4 mixture; x is the mole fraction of helium-3."""
