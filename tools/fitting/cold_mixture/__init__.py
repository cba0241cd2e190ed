"""The liquid mixture below 3 K."""
