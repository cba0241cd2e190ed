"""What the functions of `dilution` return."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Generic, Literal, NamedTuple, Self, TypedDict, cast

from he3_backend._vocabulary.numeric import Floats, Value
from he3_backend._vocabulary.units import LITRES_STP_PER_MOLE


class Solubility(NamedTuple, Generic[Value]):
    """The mole fractions of helium-3 in the two liquids into which a cold mixture separates.

    >>> Solubility(0.066, 1.0).x_dilute
    0.066
    """

    x_dilute: Value
    x_concentrated: Value


class Still(NamedTuple, Generic[Value]):
    """Mole fractions of helium-3, the pressure in Pa, and the heat in J per mole of helium-3 that evaporates.

    >>> Still._fields
    ('x_liquid', 'x_vapour', 'pressure', 'heat_per_mole')
    """

    x_liquid: Value
    x_vapour: Value
    pressure: Value
    heat_per_mole: Value


class _UnpackedPoint(NamedTuple, Generic[Value]):
    T_mixing_chamber: Value
    T_inlet: Value
    still_heat: Value
    T_dilute_outlet: Value
    exchanger_duty: Value


class OperatingPoint(_UnpackedPoint[Value]):
    """Temperatures in K and heats in W. It unpacks as its first five fields.

    `T_inlet` is that of the liquid entering the mixing chamber, and `T_dilute_outlet` that of the dilute stream leaving
    the exchanger. `still_heat` is all that the still must be given: by its heater, and by the return line.
    `T_flange` is that of the metal that carries the load, and `x_circulated` is the value that was used.

    >>> OperatingPoint._fields[:3]
    ('T_mixing_chamber', 'T_inlet', 'still_heat')
    """

    T_flange: Value
    x_circulated: Value

    def __new__(
        cls,
        T_mixing_chamber: Value,
        T_inlet: Value,
        still_heat: Value,
        T_dilute_outlet: Value,
        exchanger_duty: Value,
        T_flange: Value | None = None,
        x_circulated: Value | None = None,
    ) -> Self:
        point = tuple.__new__(cls, (T_mixing_chamber, T_inlet, still_heat, T_dilute_outlet, exchanger_duty))
        vars(point).update(T_flange=T_flange, x_circulated=x_circulated)
        return point

    @classmethod
    def _make(cls, iterable: Iterable[Value]) -> Self:  # type: ignore[override]
        return cls(*iterable)

    def _asdict(self) -> dict[str, Value]:
        """Return all seven fields by name."""
        return {**super()._asdict(), "T_flange": self.T_flange, "x_circulated": self.x_circulated}

    def _replace(self, /, **changes: Value) -> Self:
        """Return a copy in which some of the seven fields are changed."""
        others = {name: changes.pop(name, getattr(self, name)) for name in ("T_flange", "x_circulated")}
        point = super()._replace(**changes)
        vars(point).update(others)
        return point

    __replace__ = _replace

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, T_flange={self.T_flange!r}, x_circulated={self.x_circulated!r})"


class MachineArguments(TypedDict):
    """The arguments of `operating_point` that describe a refrigerator."""

    flow: float
    area: float
    heat_leak: float
    chamber_area: float | None
    kapitza: float
    chamber_kapitza: float | None
    T_still: float
    x_circulated: float | Literal["still"]


@dataclass(frozen=True)
class Fit:
    """A refrigerator that reproduces a load curve, in SI units.

    Attributes:
        flow, area, heat_leak, chamber_area: As in `operating_point`.
        undetermined: The names of those whose range spans more than a factor of three. Their values are one choice
            among many.
        ranges: The lowest and highest value that the data allow, for each that was fitted, and for "T_base", which is
            the flange's temperature with no load. That range is cut off at 5 mK.
        T_flange: The model's, at each measured load.
        arguments: All of those of `operating_point` but the load.

    >>> from he3_backend import dilution
    >>> machine = dilution.fit([0.1, 0.02, 0.01], [450e-6, 14e-6, 0])
    >>> round(1e3 * dilution.operating_point(load=100e-6, **machine.arguments).T_flange)
    45
    """

    flow: float
    area: float
    heat_leak: float
    chamber_area: float | None
    undetermined: tuple[str, ...]
    ranges: dict[str, tuple[float, float]]
    T_flange: Floats
    arguments: MachineArguments = field(repr=False)


class Charge(NamedTuple, Generic[Value]):
    """The moles of each isotope. Each is also given in litres of ideal gas at 0 °C and 101325 Pa, as it is bought.

    >>> round(Charge(0.5, 1.5).helium3_litres, 1)
    11.2
    """

    helium3: Value
    helium4: Value

    @property
    def helium3_litres(self) -> Value:
        return cast(Value, self.helium3 * LITRES_STP_PER_MOLE)

    @property
    def helium4_litres(self) -> Value:
        return cast(Value, self.helium4 * LITRES_STP_PER_MOLE)
