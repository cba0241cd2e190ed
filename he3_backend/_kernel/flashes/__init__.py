"""From two inputs to a state. A function is named for its pairs, so a search for `_HP` finds every p-h flash."""
