"""One module for each kind of model, all behind `protocol`. `registry` finds them from the files in `fluids/`."""
