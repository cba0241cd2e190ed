"""What can be read from a solved state. `table` lists it all."""
