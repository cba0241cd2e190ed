"""Every pair, output and front end, over seeded states in every region of every fluid. Nobody chooses its rows."""

import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import CoolProp
import numpy as np

import he3_backend as he3
from he3_backend import PropsSI, dilution, he3pak, hepak
from he3_backend._kernel.codes import PAIRS
from he3_backend._vocabulary.coolprop_constants import input_pairs, key_names
from he3_backend._vocabulary.keys import STATE_KEYS
from tools.benchmarks.states import States
from tools.benchmarks.timing import Row, best_times
from tools.benchmarks.updates import update_job

_COUNT = 24
_ROUNDS = 5  # each case and the unit count their best, so that a busy moment weighs on neither
_KEYS = {"T": "T", "P": "P", "D": "Dmass", "H": "Hmass", "S": "Smass", "U": "Umass", "Q": "Q"}
_FLUIDS = {
    "Helium3": 1.0,
    "Helium4": 0.0,
    **{f"He3[{x}]&He4[{1 - x}]": x for x in (0.25, 0.75)},
}
_COMMON = ("PT", "DT", "QT", "PQ", "HP", "PS")
# Each group, and its target in CoolProp's p-h updates
_OUTPUT, _PURE, _MIXED = (
    ("Any output after an update", 0.1),
    ("A pure fluid's update by a common pair", 0.2),
    ("A mixture's update by a common pair", 0.7),
)
_PURE_BY_NAME, _MIXED_BY_NAME = (
    ("A pure fluid through `PropsSI`, `he3pak` or `hepak`", 0.3),
    ("A mixture through `PropsSI`", 0.7),
)
_RARE, _CYCLE = ("An update by any other pair", 4), ("`solubility`, `concentration`, `cooling_power` and `still`", 2)


class _Case(NamedTuple):
    group: tuple[str, float]
    title: str
    seconds: float


def _regions(fluid: str, x: float) -> Iterator[tuple[str, list[dict[str, float]]]]:
    rng, T_c, p_c = np.random.default_rng(24), PropsSI("Tcrit", fluid), PropsSI("pcrit", fluid)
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
    for name, (temperatures, key, values) in boxes.items():
        T, value = (np.exp(rng.uniform(np.log(low), np.log(high), _COUNT)) for low, high in (temperatures, values))
        table = PropsSI(list(_KEYS.values()), "T", T, key, value, fluid)
        if not np.isfinite(table).all():
            raise ValueError(f"a state of the region {name!r} is outside the range of {fluid}")
        yield name, [dict(zip(_KEYS, row, strict=True)) for row in table.tolist()]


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


def _pair_of(letters: str) -> tuple[int, str, str]:
    names = {_KEYS[letter] for letter in letters}
    return next((number, pair[0][0], pair[1][0]) for number, pair in input_pairs().items() if set(pair) == names)


def _state_cases(fluid: str, x: float, region: str, points: list[dict[str, float]]) -> Iterator[_Case]:
    states = [he3.AbstractState(*["HEOS", *fluid.split("::")][-2:]) for _ in points]
    boils, is_pure, where = points[0]["Q"] >= 0, x in (0, 1), f"`{fluid}`, {region}"
    for letters in PAIRS[0 if x == 1 else 1 if x == 0 else 2]:
        if ("Q" in letters and not boils) or (letters == "PT" and boils and is_pure):
            continue
        number, a, b = _pair_of(letters)
        group = _RARE if letters not in _COMMON else _PURE if is_pure else _MIXED
        yield _Case(
            group, f"{where}, {letters}", _mean_time([partial(states[0].update, number, s[a], s[b]) for s in points])
        )
        if letters in _COMMON:
            output = "Smass" if "S" not in letters else "Hmass"
            calls = [partial(PropsSI, output, a, s[a], b, s[b], fluid) for s in points]
            yield _Case(_PURE_BY_NAME if is_pure else _MIXED_BY_NAME, f"{where}, {letters}", _mean_time(list(calls)))

    def update_all() -> None:
        number, a, b = _pair_of("QT" if boils else "PT")
        for state, point in zip(states, points, strict=True):
            state.update(number, point[a], point[b])

    for number, key in key_names().items():
        update_all()
        with suppress(ValueError):  # an output that the region lacks is no case
            if key in STATE_KEYS and all(np.isfinite(state.keyed_output(number)) for state in states):
                reads = [partial(state.keyed_output, number) for state in states]
                yield _Case(_OUTPUT, f"{where}, `{key}`", _mean_time(list(reads), update_all))


def _front_end_cases(fluid: str, region: str, points: list[dict[str, float]]) -> Iterator[_Case]:
    second = "Q" if points[0]["Q"] >= 0 else "P"
    calls: dict[str, Callable[[dict[str, float]], Any]] = {}
    if fluid == "Helium4":
        calls = {"HeCalc": lambda s: hepak.HeCalc("H", 0, "T", s["T"], second.replace("Q", "X"), s[second], 1)}
    elif fluid == "Helium3":
        calls = {"He3Prop": lambda s: he3pak.He3Prop(6, s["D"], s["T"])}
        calls |= {"He3Density": lambda s: he3pak.He3Density(s["P"], s["T"])} if second == "P" else {}
    for name, call in calls.items():
        yield _Case(_PURE_BY_NAME, f"`{name}`, {region}", _mean_time([partial(call, point) for point in points]))


def _cases() -> Iterator[_Case]:
    for fluid, x in _FLUIDS.items():
        for region, points in _regions(fluid, x):
            yield from _state_cases(fluid, x, region, points)
            yield from _front_end_cases(fluid, region, points)
    for call in (
        partial(dilution.solubility),
        partial(dilution.concentration, 0.7),
        partial(dilution.cooling_power, 5e-4, T_inlet=0.1),
        partial(dilution.still, 0.7),
    ):
        calls = [partial(call, T) for T in np.geomspace(0.01, 0.1, _COUNT).tolist()]
        yield _Case(_CYCLE, f"`{call.func.__name__}`", _mean_time(list(calls)))


def sweep_rows(helium4: States) -> Iterator[Row]:
    job = update_job(CoolProp.AbstractState("HEOS", "Helium"), helium4, "Hmass P", "pass")
    unit, best = np.inf, defaultdict[tuple[Any, str], float](lambda: np.inf)
    for _ in range(_ROUNDS):
        unit = min(unit, *best_times(job, repeats=3))
        for case in _cases():
            best[case.group, case.title] = min(best[case.group, case.title], case.seconds)
    groups = defaultdict(list)
    for (group, title), seconds in best.items():
        groups[group].append((seconds / unit, title))
    for (name, target), cases in groups.items():
        costs = np.array([cost for cost, _ in cases])
        slowest = "; ".join(f"{title}: {cost:.3g}" for cost, title in sorted(cases, reverse=True)[:2])
        yield name, f"{np.median(costs):.2g}", f"{target:g}", f"{np.sum(costs <= target)} of {len(cases)}", slowest
