"""Many outputs of one state, with a reason for each gap: what the command prints."""

from he3_backend._backends.protocol import Backend, Cell
from he3_backend._backends.registry import select_prefixed

__all__ = ["Cell", "FluidRows"]


class FluidRows:
    def __init__(self, fluid: str) -> None:
        backend: Backend = select_prefixed(fluid)
        backend.constant("molar_mass")  # an unknown fluid is an error, not a table of gaps
        self.cells, self.model_name, self.constant = backend.cells, backend.model_name(), backend.constant
        self.gives, self.is_mixture = backend.gives, backend.is_mixture
