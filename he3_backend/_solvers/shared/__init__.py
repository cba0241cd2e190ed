"""What every solver uses: codes, limits, the state being solved for, and the root finder."""
