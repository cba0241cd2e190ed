"""Makes unmodified CoolProp code see our fluids."""

import functools
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from types import FunctionType, ModuleType
from typing import Any

import numpy as np

from he3_backend._backends.registry import mentions_own_name
from he3_backend._interface import fluid_info, key_info, props
from he3_backend._interface.numbers import as_float
from he3_backend._interface.state import AbstractState as OurState
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import OWN_KEY_MEANINGS, known_key

# Those that take a fluid go straight to CoolProp unless they name one of ours.
_BY_FLUID: tuple[Callable[..., Any], ...] = (
    *(props.PropsSI, props.PhaseSI, props.Props1SI, props.PropsSImulti, fluid_info.saturation_ancillary),
    *(fluid_info.get_fluid_param_string, fluid_info.get_aliases, fluid_info.get_REFPROPname, fluid_info.get_BibTeXKey),
)
# The mixture must hear of a change to helium-4's reference state, under any name.
_ALWAYS: tuple[Callable[..., Any], ...] = (
    *(fluid_info.set_reference_state, fluid_info.set_reference_stateD, fluid_info.set_reference_stateS),
    *(fluid_info.FluidsList, fluid_info.get_global_param_string, key_info.generate_update_pair),
    *(key_info.get_parameter_index, key_info.get_parameter_information, key_info.is_trivial_parameter),
    key_info.get_phase_index,
)
_DIAGRAM_START_K = 0.2
_lock = threading.Lock()
_swaps: list[tuple[Any, Any]] = []  # (CoolProp's object, its stand-in), while installed


@functools.cache
def _for_either_class(name: str) -> Callable[..., Any]:
    """`CoolProp.AbstractState.update(state, ...)` and the like, for our states and for CoolProp's own."""
    ours, theirs = getattr(OurState, name), getattr(native().AbstractState, name)

    @functools.wraps(ours)
    def method(self: Any, *arguments: Any, **keywords: Any) -> Any:
        return (ours if isinstance(self, OurState) else theirs)(self, *arguments, **keywords)

    return method


class _AcceptsBoth(type):
    """CoolProp's own states, and those of `he3_backend.AbstractState`, pass for the installed class's."""

    def __getattribute__(cls, name: str) -> Any:
        found = super().__getattribute__(name)
        if name.startswith("_") or cls is not AbstractState or not hasattr(native().AbstractState, name):
            return found
        return _for_either_class(name)

    def __instancecheck__(cls, instance: object) -> bool:
        return (
            isinstance(instance, (OurState, native().AbstractState))
            if cls is AbstractState
            else super().__instancecheck__(instance)
        )


class _DiagramState(OurState):
    """Helium-3 as diagram tools need it: they start their isolines at the triple point, which it lacks.

    The usual stand-in, saturation at the lowest temperature, is 3e-217 Pa, at which fluprodia overflows.
    """

    def Ttriple(self) -> float:
        return max(super().Ttriple(), _DIAGRAM_START_K)

    def p_triple(self) -> float:
        if super().Ttriple() > _DIAGRAM_START_K:
            return super().p_triple()
        return float(self.saturation_ancillary(native().iP, 0, native().iT, _DIAGRAM_START_K))

    def _or_stand_in(self, key: Any, otherwise: Callable[[Any], float]) -> float:
        stand_in = {native().iT_triple: self.Ttriple, native().iP_triple: self.p_triple}.get(key)
        return stand_in() if stand_in else otherwise(key)

    def trivial_keyed_output(self, key: Any) -> float:
        return self._or_stand_in(key, super().trivial_keyed_output)

    def keyed_output(self, key: Any) -> float:
        return self._or_stand_in(key, super().keyed_output)

    def saturated_liquid_keyed_output(self, key: Any) -> float:
        return self._or_stand_in(key, super().saturated_liquid_keyed_output)

    def saturated_vapor_keyed_output(self, key: Any) -> float:
        return self._or_stand_in(key, super().saturated_vapor_keyed_output)

    def get_fluid_constant(self, i: int, key: Any) -> float:
        own = functools.partial(super().get_fluid_constant, i)
        return self._or_stand_in(key, own) if i == 0 and len(self.fluid_names()) == 1 else own(key)

    def melting_line(self, key: Any, given: Any, value: Any) -> Any:
        """Tools ask how cold the liquid can be at a pressure. Where it never freezes, that is where diagrams start."""
        coolprop = native()
        by_pressure = (key, given) == (coolprop.iT, coolprop.iP)
        if (
            by_pressure
            and np.ndim(value) == 0
            and 0 < as_float(value, "P") < super().melting_line(coolprop.iP_min, given, 0.0)
        ):
            return self.Ttriple()
        return super().melting_line(key, given, value)


class AbstractState(OurState, metaclass=_AcceptsBoth):
    """What `CoolProp.AbstractState` is while installed: a true class, because TESPy subclasses it."""

    def __new__(cls, backend: str, fluids: str, *_: Any, **__: Any) -> Any:
        if cls is not AbstractState:
            return super().__new__(cls, backend, fluids)
        if not (mentions_own_name(fluids) or mentions_own_name(backend)):
            return native().AbstractState(backend, fluids)
        state = OurState(backend, fluids)
        state.__class__ = _DiagramState
        return state


def _is_ours(argument: object) -> bool:
    if isinstance(argument, list | tuple):  # keys or fluids, or else a long list of numbers
        return bool(argument) and isinstance(argument[0], str) and any(map(_is_ours, argument))
    return isinstance(argument, str) and (mentions_own_name(argument) or known_key(argument) in OWN_KEY_MEANINGS)


def _router(ours: Callable[..., Any], theirs: Callable[..., Any]) -> Callable[..., Any]:
    always = ours in _ALWAYS

    @functools.wraps(ours)
    def route(*arguments: Any, **keywords: Any) -> Any:
        return (ours if always or any(map(_is_ours, arguments)) else theirs)(*arguments, **keywords)

    route.__module__ = "CoolProp.CoolProp"  # where pickle finds it
    return route


def _namespaces() -> list[dict[str, Any]]:
    """Without touching a module's attributes, which would make a lazy one load."""
    return [
        vars(ModuleType)["__dict__"].__get__(module)
        for name, module in sys.modules.copy().items()
        if issubclass(type(module), ModuleType) and str(name).partition(".")[0] != "he3_backend"
    ]


def _rebind(pairs: list[tuple[Any, Any]]) -> None:
    """Replace objects in every module's globals, which reaches names that were from-imported: all, or none."""
    replacements = {id(old): new for old, new in pairs}
    places = [
        (namespace, name, value)
        for namespace in _namespaces()
        for name, value in namespace.copy().items()
        if id(value) in replacements
    ]
    try:
        for namespace, name, value in places:
            namespace[name] = replacements[id(value)]
    except BaseException:  # such as Ctrl-C
        for namespace, name, value in places:
            namespace[name] = value
        raise


def _rebuilt_subclasses() -> list[tuple[type, type]]:
    """Twins, on our class, of classes such as TESPy's that already derive from CoolProp's."""
    pairs: list[tuple[type, type]] = []
    for subclass in type.__subclasses__(native().AbstractState):
        body = {key: value for key, value in vars(subclass).items() if key not in ("__dict__", "__weakref__")}
        # A method that calls super() is tied to the original class, which must then stay.
        uses_super = any(type(f) is FunctionType and "__class__" in f.__code__.co_freevars for f in body.values())
        if len(subclass.__bases__) == 1 and not uses_super:
            body["__qualname__"] = subclass.__qualname__
            with suppress(Exception):  # one that cannot be rebuilt, as with __slots__, stays too
                pairs.append((subclass, _AcceptsBoth(subclass.__name__, (AbstractState,), body)))
    return pairs


def install() -> None:
    """Make CoolProp's `PropsSI`, `AbstractState` and their relatives answer for our fluids, process-wide.

    It reaches modules imported before and after. Other fluids still go straight to CoolProp. If it fails, it
    has changed nothing.

    >>> import CoolProp.CoolProp as CP
    >>> install()
    >>> CP.PropsSI("Tcrit", "Helium3")
    3.3157
    >>> uninstall()
    """
    with _lock:
        if _swaps:
            return
        coolprop = native()
        swaps: list[tuple[Any, Any]] = [*_rebuilt_subclasses(), (coolprop.AbstractState, AbstractState)]
        for ours in _BY_FLUID + _ALWAYS:
            theirs = getattr(coolprop, ours.__name__)
            swaps.append((theirs, _router(ours, theirs)))
        swaps.append((sys.modules["CoolProp"].__fluids__, fluid_info.FluidsList()))
        _rebind(swaps)
        _swaps.extend(swaps)


def uninstall() -> None:
    """Undo `install()`, also in modules that were imported since.

    >>> import CoolProp.CoolProp as CP
    >>> install()
    >>> uninstall()
    >>> "Helium3" in CP.FluidsList()
    False
    """
    with _lock:
        _rebind([(stand_in, original) for original, stand_in in _swaps])
        _swaps.clear()
