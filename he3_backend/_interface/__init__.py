"""CoolProp's interface: `PropsSI`, `AbstractState` and their relatives. It does not know which model answers."""
