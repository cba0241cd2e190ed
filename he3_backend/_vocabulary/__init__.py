"""The words that every layer shares: keys, fluid names, units and CoolProp's constants."""
