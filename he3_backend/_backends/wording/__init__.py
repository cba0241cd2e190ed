"""Words the kernel's refusals: the inputs, the limit that they met, and the way forward."""
