"""Speed and memory, as ratios to CoolProp in the same run: `python -m tools.benchmarks`."""
