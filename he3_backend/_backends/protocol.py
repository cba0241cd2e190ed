"""What the interface asks of a backend. Ours and CoolProp's answer alike."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeVar

from he3_backend._kernel.records.model import Floats
from he3_backend._kernel.records.state import IMPOSED_PHASE_PLACE, place_of

Cell = float | str | ValueError  # a number, a phase's name, or why there is neither

# Places in a state's `stored`
T, P, Q, RHO_MOLAR, RHO_MASS, H_MASS, S_MASS = map(place_of, ("T", "p", "Q", "rho", "rho_mass", "h_mass", "s_mass"))

# Those of a saturated phase's outputs, by the number of each key that a state of ours has been asked for
LIQUID_PLACES: dict[Any, int] = {}
VAPOUR_PLACES: dict[Any, int] = {}
NOTHING_STORED = (0.0,) * IMPOSED_PHASE_PLACE

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


def check_plain(a: object, b: object) -> None:
    """For a flash that is not compiled."""
    if not (isinstance(a, (float, int)) and isinstance(b, (float, int))):
        raise TypeError("A flash takes floats and ints")


class OnDemand(dict[_Key, _Value]):
    """A dictionary that makes each entry on first use. A hit costs no Python call."""

    def __init__(self, make: Callable[[_Key], _Value]) -> None:
        self._make = make

    def __missing__(self, key: _Key) -> _Value:
        value = self[key] = self._make(key)
        return value


@dataclass(slots=True)
class KeyedReaders:
    """By a key's number, or a derivative's tuple of them."""

    whole: Mapping[Any, Callable[[], float]]
    liquid: Mapping[Any, Callable[[], float]]
    vapour: Mapping[Any, Callable[[], float]]
    partial: Mapping[Any, Callable[[], float]]
    two_phase: Mapping[Any, Callable[[], float]]
    saturation: Mapping[Any, Callable[[], float]]


class State(Protocol):
    """One state that can be updated. Beyond these it has CoolProp's methods that take arguments or give lists."""

    @property
    def flashes(self) -> Mapping[Any, Callable[[float, float], Any]]:
        """What `flash_for` has given so far. A plain dictionary, as the quickest of all to look in."""

    def flash_for(self, pair: Any) -> Callable[[float, float], Any]:
        """A function of the pair's two values. A true result is a status for `handle_failure`.

        Anything but a float or an int is a TypeError.
        """

    @property
    def readers(self) -> Mapping[str, Callable[[], float]]:
        """For each of CoolProp's methods that gives one number, by its name."""

    @property
    def stored(self) -> Sequence[float]:
        """Live values, placed as in a state record. A 0 means: ask a reader."""

    @property
    def keyed(self) -> KeyedReaders: ...

    def handle_failure(self, status: Any, pair: Any, a: float, b: float) -> None:
        """Raise the refusal, unless the state can be set in another way."""

    def with_editable_model(self) -> "State":
        """The state that takes this one's place when a user replaces its equation; mostly this one itself."""

    def coolprop_only(self, method: str, *arguments: Any) -> Any:
        """A method that none of our models has."""

    def saved(self) -> dict[str, Any]:
        """Plain data, by name throughout: no constant's number is stored."""

    def resume(self, saved: dict[str, Any]) -> None: ...


class Backend(Protocol):
    """The fluid that one name selects. Values are two floats, or two arrays of one shape."""

    def props(self, output: Any, name1: str, a: Any, name2: str, b: Any) -> Any:
        """One output or a list of them, with CoolProp's shapes and habits. States come in a flat row."""

    def props_by_composition(self, output: Any, name1: str, a: Any, name2: str, b: Any, x: Any) -> Any:
        """As `props` on arrays, with each state's mole fraction of helium-3."""

    def check_names(self, output: Any, name1: str, name2: str, with_x: bool) -> None:
        """Raise if the fluid or a key is at fault, so that a call would fail whatever its values."""

    def table(self, outputs: Sequence[str], name1: str, a: Floats, name2: str, b: Floats) -> Floats:
        """A row for each state, flashed once; inf wherever there is no meaningful number."""

    def cells(self, outputs: Sequence[str], name1: str, a: float, name2: str, b: float) -> list[Cell]:
        """One state, flashed once, with a reason for each gap. Raises if there is no such state."""

    def rows(
        self, outputs: Sequence[str], name1: str, a: Any, name2: str, b: Any, fractions: Sequence[float]
    ) -> list[list[float]]:
        """At the given mole fractions; no rows if all fail."""

    def model_name(self) -> str:
        """What the command prints in its column "model", so that nobody takes `Helium4` for CoolProp's; or nothing."""

    def phase_name(self, name1: str, a: float, name2: str, b: float) -> str: ...

    def constant(self, key: str) -> float: ...

    def describe(self, parameter: str) -> str:
        """A name, an identifier or a citation."""

    def gives(self, key: str) -> bool:
        """False for an output that the model has at no state."""

    def is_mixture(self) -> bool: ...

    def aliases(self) -> list[str]: ...

    def set_reference_state(self, *reference: Any) -> None: ...

    def new_state(self) -> State: ...
