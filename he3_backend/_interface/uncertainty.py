"""How good a number is."""

import math
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, Self, overload

import numpy as np
from numpy.typing import NDArray

from he3_backend._backends.registry import select_with_uncertainties
from he3_backend._errors import UnavailableError
from he3_backend._interface.numbers import broadcast
from he3_backend._interface.props import props_of
from he3_backend._kernel.outputs.uncertainty import QUANTITY_OF_KEY
from he3_backend._kernel.records.uncertainty import BASES
from he3_backend._vocabulary.keys import output_name
from he3_backend._vocabulary.numeric import Floats, Number, Numbers, Text, Value


class _Pair(NamedTuple, Generic[Value, Text]):
    relative: Value
    basis: Text


class Uncertainty(_Pair[Value, Text]):
    """An uncertainty that is meant to cover 95 % of cases. It unpacks as the pair `relative, basis`.

    `relative` is a fraction of the value, and `absolute` is in the output's unit. `basis` is "measured", "theory",
    "estimate", or "recalled" where it rests on figures that we recall and have not read.

    >>> relative, basis = result = Uncertainty(0.002, "measured", 0.16)
    >>> result.absolute
    0.16
    """

    absolute: Value = math.nan  # type: ignore[assignment]

    def __new__(cls, relative: Value, basis: Text, absolute: Value | float = math.nan) -> Self:
        result = tuple.__new__(cls, (relative, basis))
        vars(result).update(absolute=absolute)
        return result

    def _asdict(self) -> dict[str, Value | Text]:
        """Return all three fields by name."""
        return {**super()._asdict(), "absolute": self.absolute}

    def _replace(self, /, **changes: Value | Text) -> Self:
        """Return a copy in which some of the three fields are changed."""
        absolute = changes.pop("absolute", self.absolute)
        result = super()._replace(**changes)  # type: ignore[arg-type]
        vars(result).update(absolute=absolute)
        return result

    __replace__ = _replace

    def __repr__(self) -> str:
        return f"Uncertainty(relative={self.relative!r}, basis={self.basis!r}, absolute={self.absolute!r})"


@overload
def uncertainty(
    output: str, name1: str, value1: Number, name2: str, value2: Number, fluid: str, *, x: Number | None = None
) -> Uncertainty[float, str]: ...
@overload
def uncertainty(
    output: str | Sequence[str],
    name1: str,
    value1: Numbers,
    name2: str,
    value2: Numbers,
    fluid: str,
    *,
    x: Numbers | None = None,
) -> Uncertainty[Floats, NDArray[np.str_]]: ...
def uncertainty(
    output: str | Sequence[str],
    name1: str,
    value1: Numbers,
    name2: str,
    value2: Numbers,
    fluid: str,
    *,
    x: Numbers | None = None,
) -> Uncertainty[Any, Any]:
    """The uncertainty of what `PropsSI` gives for the same arguments, at that state's temperature and pressure.

    For enthalpy use `absolute`, which is good for differences. In an array, a cell with no value has inf and an empty
    basis.

    Args:
        output: The key of density, enthalpy, cp, cv, the speed of sound, absolute entropy, latent heat, viscosity,
            conductivity, surface tension, a superfluid's property or a side of the miscibility gap; or a list of them.
            At saturation also "P", at that temperature, and "T", at that pressure.
        name1, value1, name2, value2: The two inputs, as numbers or arrays.
        fluid: Helium3, Helium4 or a mixture of them, by our default models or with FULL::. Those two also have
            one for melting, for the solid's compressibility and expansivity, and for the keys of cold helium-3.
        x: The mole fraction of helium-3, for the fluid "Helium3&Helium4".

    >>> result = uncertainty("D", "T", 1.0, "P", 1e5, "Helium3")
    >>> result.relative, result.basis, round(result.absolute, 2)
    (0.002, 'measured', 0.17)
    """
    keys = [output_name(key).text for key in ([output] if isinstance(output, str) else output)]
    if unknown := [key for key in keys if key not in QUANTITY_OF_KEY]:
        known = ", ".join(QUANTITY_OF_KEY)
        raise UnavailableError(f"No uncertainty is stated for {unknown[0]}. There is one for {known}.")
    backend = select_with_uncertainties(fluid)
    shape = np.shape(props_of(backend, output, name1, value1, name2, value2, x))  # and it raises where that would
    a, b, fractions = broadcast((value1, name1), (value2, name2), (0.0 if x is None else x, "x"))
    parts = backend.uncertainties(keys, name1, a, name2, b, None if x is None else fractions)
    relative, absolute, code = (part.reshape(shape) for part in parts)
    if code.size and np.isinf(code).all():
        props_of(backend, "Z", name1, value1, name2, value2, x)  # raises if there is no such state
        if keys[0] in ("T", "P"):
            raise UnavailableError(
                "A temperature or a pressure has a stated uncertainty only at saturation, or where solid and liquid "
                "are together. Ask for that of the density."
            )
        raise UnavailableError(f"No uncertainty is stated for {keys[0]} outside the solid.")
    basis = np.array([*BASES, ""])[np.minimum(code, len(BASES)).astype(int)]
    return (
        Uncertainty(relative, basis, absolute) if shape else Uncertainty(float(relative), str(basis), float(absolute))
    )
