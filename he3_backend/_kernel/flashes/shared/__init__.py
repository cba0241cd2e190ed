"""What every flash uses: its inputs, the limits, the state being solved for, and how it is stored."""
