"""CoolProp as one of the backends."""
