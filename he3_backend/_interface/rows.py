"""Many outputs of one state or of many, with a reason for each gap: what the command prints."""

from collections.abc import Sequence

from he3_backend._backends.gaps import values_or_gaps
from he3_backend._backends.protocol import Backend, Cell
from he3_backend._backends.registry import select_prefixed
from he3_backend._backends.wording.errors import worded_for_the_command
from he3_backend._interface.numbers import Floats
from he3_backend._kernel.codes import PHASE_NAMES
from he3_backend._vocabulary.coolprop_constants import phase_constants

__all__ = ["Cell", "FluidRows", "phase_names", "values_or_gaps", "worded_for_the_command"]


class FluidRows:
    def __init__(self, fluid: str) -> None:
        backend: Backend = select_prefixed(fluid)
        backend.constant("molar_mass")  # an unknown fluid is an error, not a table of gaps
        self.cells, self.model_name, self.constant = backend.cells, backend.model_name(), backend.constant
        self.gives, self.is_mixture, self._table = backend.gives, backend.is_mixture, backend.table

    def table(self, keys: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        """With inf in each gap, even if there is nothing else."""
        return values_or_gaps(lambda: self._table(keys, name1, a, name2, b), (len(a), len(keys)))


def phase_names(values: Floats) -> list[str | None]:
    """Of a table's column `Phase`."""
    names = dict(zip(map(float, phase_constants()), PHASE_NAMES, strict=True))
    return [names.get(value) for value in values.tolist()]
