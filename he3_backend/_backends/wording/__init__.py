"""Words each refusal, for Python, the command, the C library and the calculator alike."""
