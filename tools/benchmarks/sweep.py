"""Every pair, output and front end, over seeded states in every region of every fluid. Nobody chooses its rows."""

import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

import CoolProp
import numpy as np

import he3_backend as he3
from he3_backend import PropsSI, dilution, he3pak, hepak
from he3_backend._kernel.codes import PAIRS
from he3_backend._vocabulary.coolprop_constants import input_pairs, key_names
from he3_backend._vocabulary.keys import STATE_KEYS
from tools.benchmarks.states import States
from tools.benchmarks.sweep_results import Case, Group, Sweep
from tools.benchmarks.timing import best_times
from tools.benchmarks.updates import update_job

_COUNT = 24
_KEYS = {"T": "T", "P": "P", "D": "Dmass", "H": "Hmass", "S": "Smass", "U": "Umass", "Q": "Q"}
_FLUIDS = {
    "Helium3": 1.0,
    "Helium4": 0.0,
    **{f"He3[{x}]&He4[{1 - x}]": x for x in (0.25, 0.75)},
}
_COMMON = ("PT", "DT", "QT", "PQ", "HP", "PS")
_LIQUIDS = ("liquid", "superfluid", "two liquids")
_GROUPS = (
    _OUTPUT := Group("Any output after an update", 0.1),
    _PURE := Group("A pure fluid's update by a common pair", 0.2),
    _NEW_PHASES := Group("An update by PT in a solid, or in helium-3 below 5 mK", 0.2),
    _PURE_BY_NAME := Group("A pure fluid through `PropsSI`, `he3pak` or `hepak`", 0.3),
    _TWO_LIQUIDS := Group("The mixture's update by HP or PS in two liquids", 0.7),
    _MIXED := Group("Its other updates by a common pair", 0.7),
    _MIXED_BY_NAME := Group("The mixture through `PropsSI`", 0.7),
    _ISOCHORE := Group("The liquid mixture's update by DP or DH", 8),
    _RARE := Group("Any other update", 4),
    _NEW_PHASES_DIRECT := Group("An update by DT, HP or PS in those phases, or in a melt", 4),
    _NEW_PHASES_SEARCHED := Group("An update by any other pair there", 100),
    _CYCLE := Group("`solubility`, `concentration`, `cooling_power` and `still`", 2),
)


# Each has its range of temperature, and of a second input.
_FULL_REGIONS = {
    "FULL::Helium3": {
        "normal liquid below 5 mK": ((0.0026, 0.005), "P", (1e3, 3e6)),
        "superfluid B": ((0.0005, 0.0009), "P", (1e3, 3e6)),
        "superfluid A": ((0.0021, 0.0023), "P", (2.9e6, 3.4e6)),
        "bcc": ((0.002, 1.0), "P", (4.1e6, 1e7)),
        "hcp": ((0.002, 2.5), "P", (1.3e7, 2e7)),
        "melting": ((0.01, 0.05), "Dmolar", (3.92e4, 4.05e4)),
    },
    "FULL::Helium4": {"solid": ((0.3, 2.0), "P", (4e6, 2e7)), "melting": ((0.9, 1.4), "Dmolar", (4.4e4, 4.7e4))},
}


def _sample(fluid: str, boxes: dict[str, Any]) -> Iterator[tuple[str, list[dict[str, float]]]]:
    rng = np.random.default_rng(24)
    for name, (temperatures, key, values) in boxes.items():
        T, value = (np.exp(rng.uniform(np.log(low), np.log(high), _COUNT)) for low, high in (temperatures, values))
        table = PropsSI(list(_KEYS.values()), "T", T, key, value, fluid)
        if not np.isfinite(table).all():
            raise ValueError(f"a state of the region {name!r} is outside the range of {fluid}")
        yield name, [dict(zip(_KEYS, row, strict=True)) for row in table.tolist()]


def _regions(fluid: str, x: float) -> Iterator[tuple[str, list[dict[str, float]]]]:
    T_c, p_c = PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
    p, Q, cold = (1e5, 1e6), (0.02, 0.98), (0.1, 2.0 - 2 * x)
    boxes = {
        "liquid": ((2.3 if x < 1 else 0.01, 2.95), "P", p),
        "cold gas": ((1.5, 2.95), "P", (1, 300)),
        "cold boiling": ((0.7, 2.3), "Q", Q),
        **({"superfluid": ((0.6, 1.7) if x else cold, "P", p)} if x < 0.5 else {}),
        **({"two liquids": ((0.01, 0.5), "P", p)} if 0 < x < 1 else {}),
        "gas": ((6, 300), "P", (1e3, 2e6)),
        "boiling": ((2.9, 0.98 * T_c), "Q", Q),
        "near critical": ((1.005 * T_c, 1.05 * T_c), "P", (0.95 * p_c, 1.25 * p_c)),
        "compressed": ((25, 300), "P", (2e7, 2e8)),
    }
    return _sample(fluid, boxes)


def _mean_time(calls: list[Callable[[], Any]], prepare: Callable[[], Any] = tuple) -> float:
    """The best of four passes. A refusal counts as a call."""
    best = np.inf
    for _ in range(4):
        prepare()
        start = time.perf_counter()
        for call in calls:
            try:  # noqa: SIM105, since `suppress` would cost more than an output
                call()
            except ValueError:
                pass
        best = min(best, time.perf_counter() - start)
    return best / len(calls)


def _pair_of(letters: str) -> tuple[Any, str, str]:
    names = {_KEYS[letter] for letter in letters}
    return next((number, pair[0][0], pair[1][0]) for number, pair in input_pairs().items() if set(pair) == names)


def _group_of_update(is_pure: bool, region: str, letters: str) -> Group:
    if is_pure:
        return _PURE if letters in _COMMON else _RARE
    if letters in _COMMON:
        return _TWO_LIQUIDS if region == "two liquids" and letters in ("HP", "PS") else _MIXED
    return _ISOCHORE if region in _LIQUIDS and letters in ("DP", "DH") else _RARE


def _state_cases(fluid: str, x: float, region: str, points: list[dict[str, float]]) -> Iterator[Case]:
    states = [he3.AbstractState(*["HEOS", *fluid.split("::")][-2:]) for _ in points]
    boils, is_pure, where = points[0]["Q"] >= 0, x in (0, 1), f"`{fluid}`, {region}"
    for letters in PAIRS[0 if x == 1 else 1 if x == 0 else 2]:
        if ("Q" in letters and not boils) or (letters == "PT" and boils and is_pure):
            continue
        number, a, b = _pair_of(letters)
        group = _group_of_update(is_pure, region, letters)
        yield Case(
            group, f"{where}, {letters}", _mean_time([partial(states[0].update, number, s[a], s[b]) for s in points])
        )
        if letters in _COMMON:
            output = "Smass" if "S" not in letters else "Hmass"
            calls = [partial(PropsSI, output, a, s[a], b, s[b], fluid) for s in points]
            group = _PURE_BY_NAME if is_pure else _MIXED_BY_NAME
            yield Case(group, f"{where}, `PropsSI` by {letters}", _mean_time(list(calls)))

    def update_all() -> None:
        number, a, b = _pair_of("QT" if boils else "PT")
        for state, point in zip(states, points, strict=True):
            state.update(number, point[a], point[b])

    for number, key in key_names().items():
        update_all()
        with suppress(ValueError):  # an output that the region lacks is no case
            if key in STATE_KEYS and all(np.isfinite(state.keyed_output(number)) for state in states):
                reads = [partial(state.keyed_output, number) for state in states]
                yield Case(_OUTPUT, f"{where}, `{key}`", _mean_time(list(reads), update_all))


def _front_end_cases(fluid: str, region: str, points: list[dict[str, float]]) -> Iterator[Case]:
    second = "Q" if points[0]["Q"] >= 0 else "P"
    calls: dict[str, Callable[[dict[str, float]], Any]] = {}
    if fluid == "Helium4":
        calls = {"HeCalc": lambda s: hepak.HeCalc("H", 0, "T", s["T"], second.replace("Q", "X"), s[second], 1)}
    elif fluid == "Helium3":
        calls = {"He3Prop": lambda s: he3pak.He3Prop(6, s["D"], s["T"])}
        calls |= {"He3Density": lambda s: he3pak.He3Density(s["P"], s["T"])} if second == "P" else {}
    for name, call in calls.items():
        yield Case(_PURE_BY_NAME, f"`{name}`, {region}", _mean_time([partial(call, point) for point in points]))


def _full_cases(fluid: str, region: str, points: list[dict[str, float]]) -> Iterator[Case]:
    state = he3.AbstractState(*fluid.split("::"))
    for letters in PAIRS[0]:
        if "Q" not in letters and (letters, region) != ("PT", "melting"):
            number, a, b = _pair_of(letters)
            group = (
                _NEW_PHASES if letters == "PT" else _NEW_PHASES_DIRECT if letters in _COMMON else _NEW_PHASES_SEARCHED
            )
            calls = [partial(state.update, number, point[a], point[b]) for point in points]
            yield Case(group, f"`{fluid}`, {region}, {letters}", _mean_time(list(calls)))


def _cases() -> Iterator[Case]:
    for fluid, x in _FLUIDS.items():
        for region, points in _regions(fluid, x):
            yield from _state_cases(fluid, x, region, points)
            yield from _front_end_cases(fluid, region, points)
    for fluid, boxes in _FULL_REGIONS.items():
        for region, points in _sample(fluid, boxes):
            yield from _full_cases(fluid, region, points)
    for call in (
        partial(dilution.solubility),
        partial(dilution.concentration, 0.7),
        partial(dilution.cooling_power, 5e-4, T_inlet=0.1),
        partial(dilution.still, 0.7),
    ):
        calls = [partial(call, T) for T in np.geomspace(0.01, 0.1, _COUNT).tolist()]
        yield Case(_CYCLE, f"`{call.func.__name__}`", _mean_time(list(calls)))


def run_sweep(helium4: States, rounds: int) -> Sweep:
    """Each case and the unit count their best round, so that a busy moment weighs on neither."""
    # The unit is timed in passes as short as a case's, since a long one is seldom free of interruptions.
    state, starts = CoolProp.AbstractState("HEOS", "Helium"), range(0, len(helium4["T"]), _COUNT)
    parts = ({key: values[start : start + _COUNT] for key, values in helium4.items()} for start in starts)
    jobs = [update_job(state, part, "Hmass P", "pass") for part in parts]
    units, best = np.full(len(jobs), np.inf), dict[str, Case]()
    for _ in range(rounds):
        units = np.minimum(units, best_times(*jobs, repeats=4))
        for case in _cases():
            if case.title not in best or case.seconds < best[case.title].seconds:
                best[case.title] = case
    unit = float(np.average(units, weights=[job.calls for job in jobs]))
    return Sweep(unit, sorted(best.values(), key=lambda case: _GROUPS.index(case.group)))
