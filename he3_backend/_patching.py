"""Makes unmodified CoolProp code see our fluids."""

import functools
import sys
import threading
from collections.abc import Callable
from types import ModuleType
from typing import Any

from he3_backend._backends.registry import mentions_own_name
from he3_backend._interface import fluid_info, props
from he3_backend._interface.state import AbstractState as OurState
from he3_backend._vocabulary.coolprop_constants import native

_FUNCTIONS: tuple[Callable[..., Any], ...] = (
    props.PropsSI,
    props.PhaseSI,
    props.Props1SI,
    props.PropsSImulti,
    fluid_info.get_fluid_param_string,
    fluid_info.get_aliases,
    fluid_info.set_reference_state,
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
        return _DIAGRAM_START_K

    def p_triple(self) -> float:
        return float(self.saturation_ancillary(native().iP, 0, native().iT, _DIAGRAM_START_K))

    def trivial_keyed_output(self, key: Any) -> float:
        stand_in = {native().iT_triple: self.Ttriple, native().iP_triple: self.p_triple}.get(key)
        return stand_in() if stand_in else super().trivial_keyed_output(key)


class AbstractState(OurState, metaclass=_AcceptsBoth):
    """What `CoolProp.AbstractState` is while installed: a true class, because TESPy subclasses it."""

    def __new__(cls, backend: str, fluids: str, *_: Any, **__: Any) -> Any:
        if cls is not AbstractState:
            return super().__new__(cls, backend, fluids)
        if not mentions_own_name(fluids):
            return native().AbstractState(backend, fluids)
        state = OurState(backend, fluids)
        if len(state.fluid_names()) == 1 and state.Tmin() < _DIAGRAM_START_K:
            state.__class__ = _DiagramState
        return state


def _is_ours(argument: object) -> bool:
    if isinstance(argument, list | tuple):  # PropsSImulti's fluids; long lists are numbers
        return any(mentions_own_name(item) for item in argument[:2])
    return mentions_own_name(argument)


def _router(ours: Callable[..., Any], theirs: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(ours)
    def route(*arguments: Any, **keywords: Any) -> Any:
        # The mixture must hear of a change to helium-4's reference state, under any name.
        to_us = ours is fluid_info.set_reference_state or any(_is_ours(argument) for argument in arguments)
        return (ours if to_us else theirs)(*arguments, **keywords)

    route.__module__ = "CoolProp.CoolProp"  # where pickle finds it
    return route


def _modules() -> list[ModuleType]:
    return [
        module
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and name.partition(".")[0] != "he3_backend"
    ]


def _rebind(pairs: list[tuple[Any, Any]]) -> None:
    """Replace objects in every module's globals, which reaches names that were from-imported."""
    replacements = {id(old): new for old, new in pairs}
    for module in _modules():
        namespace = vars(module)
        for name, value in list(namespace.items()):
            if id(value) in replacements:
                namespace[name] = replacements[id(value)]


def _rebuilt_subclasses() -> list[tuple[type, type]]:
    """Twins, on our class, of classes such as TESPy's that already derive from CoolProp's."""
    pairs: list[tuple[type, type]] = []
    for subclass in type.__subclasses__(native().AbstractState):
        body = {key: value for key, value in vars(subclass).items() if key not in ("__dict__", "__weakref__")}
        # A method that calls super() is tied to the original class, which must then stay.
        uses_super = any(
            "__class__" in getattr(getattr(value, "__code__", None), "co_freevars", ()) for value in body.values()
        )
        if len(subclass.__bases__) == 1 and not uses_super:
            body["__qualname__"] = subclass.__qualname__
            pairs.append((subclass, _AcceptsBoth(subclass.__name__, (AbstractState,), body)))
    return pairs


def install() -> None:
    """Make CoolProp's `PropsSI`, `AbstractState` and their relatives answer for our fluids, process-wide.

    It reaches modules imported before and after. Other fluids still go straight to CoolProp.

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
        _swaps.extend(_rebuilt_subclasses())
        _swaps.append((coolprop.AbstractState, AbstractState))
        _swaps.append((coolprop.FluidsList, lambda: fluid_info.FluidsList()))
        for ours in _FUNCTIONS:
            theirs = getattr(coolprop, ours.__name__)
            _swaps.append((theirs, _router(ours, theirs)))
        _rebind(_swaps)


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
