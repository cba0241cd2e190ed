"""Round trips: from a state to each input pair and back. `python -m validation.round_trip` maps a million."""

import argparse
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from he3_backend import AmbiguousStateError, PropsSI
from he3_backend._models.layout import Floats
from validation.pages import replace_section, save_figure

PURE_PAIRS = ("PT", "DT", "QT", "PQ", "HP", "PS", "PU", "DP", "DH", "DS", "DU", "HS", "ST", "DQ", "HT", "TU")
MIXTURE_PAIRS = PURE_PAIRS[:12]
MAY_BE_AMBIGUOUS = ("DP", "DH", "DQ", "ST", "HT", "TU")
TOLERANCE = 1e-8
MOLAR_KEYS = {"T": "T", "P": "P", "D": "Dmolar", "H": "Hmolar", "S": "Smolar", "U": "Umolar", "Q": "Q"}
_R = 8.314

States = dict[str, Floats]
Mask = NDArray[np.bool_]


def sample_states(fluid: str, count: int, seed: int) -> States:
    """Even in ln T and ln p over the whole range, with as many again by the dome and the critical point."""
    rng = np.random.default_rng(seed)
    T_min, T_c, p_c = (PropsSI(key, fluid) for key in ("Tmin", "Tcrit", "pcrit"))
    n = count // 4 + 20

    def log_uniform(low: float, high: float) -> Floats:
        return np.exp(rng.uniform(np.log(low), np.log(high), n))

    def either_side(low: float, high: float) -> Floats:
        return 1 + rng.choice([-1, 1], n) * log_uniform(low, high)

    T_dome = np.where(rng.random(n) < 0.6, log_uniform(T_min, T_c), T_c * (1 - log_uniform(1e-7, 0.5)))
    p_dome = PropsSI("P", "T", T_dome, "Q", rng.integers(0, 2, n), fluid)
    Q = np.choose(
        rng.integers(0, 5, n),
        [rng.random(n), rng.random(n), log_uniform(1e-6, 1), 1 - log_uniform(1e-6, 1), rng.integers(0, 2, n)],
    )
    groups = [
        (log_uniform(T_min, 1500), "P", log_uniform(1e-3, 20e6)),
        (log_uniform(T_min, 30), "P", log_uniform(1e4, 20e6)),
        (log_uniform(T_min, 1500), "P", log_uniform(1e-250, 1e3)),
        (T_dome, "P", p_dome * either_side(2e-6, 0.5)),
        (T_c * either_side(1e-7, 0.1), "P", p_c * either_side(1e-7, 0.3)),
        (rng.permutation(T_dome), "Q", Q),
    ]
    table = np.vstack([PropsSI(list(MOLAR_KEYS.values()), "T", T, name, value, fluid) for T, name, value in groups])
    table = rng.permutation(table[np.isfinite(table[:, 0])])[:count]
    return dict(zip(MOLAR_KEYS, table.T, strict=True))


class Outcome(NamedTuple):
    states: States
    precise: Mask  # T and density both within TOLERANCE
    conditioned: Mask  # further off, but the state found has the same inputs to rounding
    ambiguous: Mask  # refused, naming the true state as one of two, or the ideal gas
    failed: Mask


def _is_pure(fluid: str) -> bool:
    return fluid.endswith(("Helium3", "::Helium4"))


def _rounding(letter: str, states: States, fluid: str) -> Floats:
    """How far apart two computations of an input can be. The mixture's tie lines are interpolated."""
    value, relative = np.abs(states[letter]), 3e-11 if _is_pure(fluid) else 1e-8
    if letter == "P":  # the liquid's pressure is a small difference of large terms
        return relative * (value + np.where((states["Q"] < 0) & (states["D"] > 1e4), states["D"] * _R, 0))
    return relative * (value + {"H": _R, "U": _R, "S": _R, "Q": 1}.get(letter, 0))


def _is_fairly_refused(pair: str, state: dict[str, float], fluid: str) -> bool:
    try:
        PropsSI("Z", MOLAR_KEYS[pair[0]], state[pair[0]], MOLAR_KEYS[pair[1]], state[pair[1]], fluid)
    except AmbiguousStateError as error:
        # Between two close roots a function is flat, which blurs both.
        near = [abs(T / state["T"] - 1) < 1e-3 for T in error.temperatures]
        undetermined = state["T"] < 0.06 if pair == "DH" else state["D"] < 1
        retrograde = "Q" in pair and not _is_pure(fluid) and state["P"] > 1e5
        # A cold liquid that holds helium-4 barely expands, so on its isochore p and h are level to rounding.
        level = pair in ("DP", "DH") and state["T"] < 0.2 and not fluid.endswith("Helium3")
        return (pair in MAY_BE_AMBIGUOUS or retrograde) and (any(near) or level or (not near and undetermined))
    except ValueError:
        pass
    return False


def nameable_by(pair: str, states: States) -> States:
    """The states that a pair, by its initials, can name: PT has no two-phase ones, QT no others."""
    usable = states["Q"] >= 0 if "Q" in pair else states["Q"] < 0 if pair == "PT" else np.isfinite(states["Q"])
    return {key: values[usable] for key, values in states.items()}


def round_trip(fluid: str, pair: str, states: States) -> Outcome:
    states = nameable_by(pair, states)
    if "Q" in pair and not _is_pure(fluid):
        # Once all the helium-3 and no helium-4 has evaporated, Q stays at x to rounding, and names no one state.
        x = (PropsSI("M", "Helium4") - PropsSI("M", fluid)) / (PropsSI("M", "Helium4") - PropsSI("M", "Helium3"))
        states = {key: values[np.abs(states["Q"] - x) > 1e-10] for key, values in states.items()}
    first, second = pair[0], pair[1]
    T, rho, Q = PropsSI(
        ["T", "Dmolar", "Q"], MOLAR_KEYS[first], states[first], MOLAR_KEYS[second], states[second], fluid
    ).T
    solved = np.isfinite(T)
    precise = solved & (np.abs(T / states["T"] - 1) < TOLERANCE) & (np.abs(rho / states["D"] - 1) < TOLERANCE)

    conditioned = solved & ~precise
    if conditioned.any():
        rest = {letter: values[conditioned] for letter, values in states.items()}
        T, rho, Q = T[conditioned], rho[conditioned], Q[conditioned]
        same = np.abs(T / rest["T"] - 1) < np.where(T < 0.02, 1e-2, 1e-3)  # and not another root
        for letter in pair:
            again = np.empty(len(T))
            by_quality = (Q >= 0) & ("Q" in pair or _is_pure(fluid) or (rho > 1e-20))  # a thinner one may have Q = x
            for chosen, name, value in ((by_quality, "Q", Q), (~by_quality, "Dmolar", rho)):
                again[chosen] = PropsSI(MOLAR_KEYS[letter], "T", T[chosen], name, value[chosen], fluid)
            liquid_noise = np.maximum(
                _rounding(letter, rest, fluid), _rounding(letter, {**rest, "Q": Q, "D": rho}, fluid)
            )
            same &= np.abs(again - rest[letter]) <= liquid_noise
        conditioned[conditioned] = same

    ambiguous = np.zeros(len(solved), bool)
    for i in np.flatnonzero(~solved):
        ambiguous[i] = _is_fairly_refused(pair, {letter: values[i] for letter, values in states.items()}, fluid)
    return Outcome(states, precise, conditioned, ambiguous, ~(precise | conditioned | ambiguous))


def _map(fluid: str, pairs: tuple[str, ...], count: int, picture: str) -> list[str]:
    import matplotlib.pyplot as plt

    states = sample_states(fluid, count, seed=1)
    colours = {"precise": "0.8", "ambiguous": "tab:blue", "conditioned": "tab:orange", "failed": "red"}
    figure, axes = plt.subplots(
        -(-len(pairs) // 4),
        4,
        figsize=(13, 0.7 + 2.5 * -(-len(pairs) // 4)),
        sharex=True,
        sharey=True,
        layout="constrained",
    )
    lines = [
        "| Pair | States | To 1e-8 | Ill-conditioned | Refused as ambiguous | Failed |",
        "|---|--:|--:|--:|--:|--:|",
    ]
    for pair, axis in zip(pairs, axes.flat, strict=False):
        outcome = round_trip(fluid, pair, states)
        counts = Counter({kind: int(getattr(outcome, kind).sum()) for kind in colours})
        lines.append(
            f"| {pair} | {counts.total()} | " + " | ".join(str(counts[kind]) for kind in Outcome._fields[1:]) + " |"
        )
        print(fluid, lines[-1], flush=True)
        for kind, colour in colours.items():
            chosen = getattr(outcome, kind)
            axis.plot(
                outcome.states["T"][chosen],
                np.maximum(outcome.states["P"][chosen], 1e-4),
                "x" if kind == "failed" else ",",
                color=colour,
            )
        axis.set(title=pair, xscale="log", yscale="log")
    figure.suptitle(f"{fluid}. Grey: to 1e-8. Orange: ill-conditioned. Blue: refused as ambiguous. Red: failed.")
    figure.supxlabel("T / K")
    figure.supylabel("p / Pa (lower ones are drawn at 1e-4)")
    save_figure(figure, picture)
    return [*lines, "", f"![Round-trip map of {fluid}](images/{picture}.png)"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.round_trip", description=__doc__)
    parser.add_argument("--states", type=int, default=1_000_000, help="for helium-3; the others get a tenth")
    count = parser.parse_args().states
    replace_section("input-pairs.md", "helium3", _map("Helium3", PURE_PAIRS, count, "round_trip"))
    replace_section(
        "input-pairs.md", "helium4", _map("LANDAU::Helium4", MIXTURE_PAIRS, count // 10, "round_trip_helium4")
    )
    lines = _map("He3He4", MIXTURE_PAIRS, count // 10, "round_trip_mixture")
    lines += [
        "",
        "By PT, DT, QT, PQ, HP, PS and PU at other compositions:",
        "",
        "| Helium-3 | Round trips | Failed |",
        "|--:|--:|--:|",
    ]
    for x in (0.01, 0.066, 0.25, 0.95):
        fluid = f"Helium3[{x}]&Helium4[{1 - x:.3f}]"
        states = sample_states(fluid, count // 10, seed=1)
        failed = np.concatenate([round_trip(fluid, pair, states).failed for pair in PURE_PAIRS[:7]])
        lines.append(f"| {100 * x:g} % | {len(failed)} | {failed.sum()} |")
        print(lines[-1], flush=True)
    replace_section("input-pairs.md", "mixture", lines)


if __name__ == "__main__":
    main()
