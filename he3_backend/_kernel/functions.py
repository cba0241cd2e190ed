"""What can be asked of a fluid apart from the outputs of a state: its curves, and its bare equations for the fits.

Each function takes its arguments from the start of `values`, and writes its results there.
"""

import math
from typing import Any

from he3_backend._kernel.causes import cause_of_flash, cause_of_output
from he3_backend._kernel.codes import ENTHALPY
from he3_backend._kernel.flashes.equilibria.cold_mixture import EXACT, bubble_point
from he3_backend._kernel.flashes.equilibria.envelope import trace_envelopes
from he3_backend._kernel.flashes.equilibria.tie_lines import state_on_tie, tie_line
from he3_backend._kernel.flashes.helmholtz.density import point_at
from he3_backend._kernel.flashes.limits import LOWEST_PRESSURE
from he3_backend._kernel.flashes.state import of_one_phase
from he3_backend._kernel.flashes.store import store_state
from he3_backend._kernel.marks import inlined, switch
from he3_backend._kernel.maths.composition import of_fraction
from he3_backend._kernel.maths.roots import advance, start_search
from he3_backend._kernel.models.factors import evaluate_factors
from he3_backend._kernel.models.helium4.liquid import cold_helium4
from he3_backend._kernel.models.helmholtz import residual
from he3_backend._kernel.models.melting import melting_pressure, melting_temperature
from he3_backend._kernel.models.mixture.cold_liquid import cold_mixture
from he3_backend._kernel.models.mixture.helmholtz import (
    compose,
    compose_freezing_line,
    equation_at,
    residual_potentials,
)
from he3_backend._kernel.models.mixture.lambda_line import lambda_line, tricritical_point
from he3_backend._kernel.models.phase import value_of_phase
from he3_backend._kernel.outputs.liquid_mixture import (
    gap_sides,
    liquid_with_potentials,
    solute_enthalpy,
    solvent_potential,
)
from he3_backend._kernel.records.fluid import Fluid
from he3_backend._kernel.records.model import Floats

_LEANEST = 1e-12  # the x below which the dilute side counts as empty of helium-3


@inlined
def _write(values: Floats, results: Any) -> float:
    for k, value in enumerate(results):
        values[k] = value
    return 0.0


def _melting_pressure(fluid: Fluid, values: Floats) -> float:
    """From T."""
    return _write(values, (melting_pressure(fluid.model, values[0]),))


def _melting_temperature(fluid: Fluid, values: Floats) -> float:
    """From p, and two temperatures between which the curve runs one way."""
    return _write(values, (melting_temperature(fluid.model, values[0], values[1], values[2]),))


def _tricritical_point(fluid: Fluid, values: Floats) -> float:
    """T and x, from p."""
    return _write(values, tricritical_point(fluid.tables.cold, values[0]))


def _lambda_line(fluid: Fluid, values: Floats) -> float:
    """The mixture's T, from p and x."""
    return _write(values, (lambda_line(fluid, values[0], values[1]),))


def _gap_sides(fluid: Fluid, values: Floats) -> float:
    """The x of both liquids, from T and p."""
    return _write(values, gap_sides(fluid, values[0], values[1]))


def _osmosis(fluid: Fluid, values: Floats) -> float:
    """The liquid's `solvent_potential` and osmotic enthalpy, from T, p and x."""
    a = liquid_with_potentials(fluid, values[0], values[1], values[2])
    return _write(values, (solvent_potential(fluid, a), solute_enthalpy(fluid, a)))


def _fraction_at_potential(fluid: Fluid, values: Floats) -> float:
    """The liquid's x at zero pressure, from T, its `solvent_potential`, and a richer x. 0 if there is none."""
    T, target, low = values[0], values[1], math.log(_LEANEST)
    search = start_search(math.log(values[2]), low, math.log(values[2]))
    while not search.done:
        a = liquid_with_potentials(fluid, T, 0.0, math.exp(search.x))
        shortfall = target - solvent_potential(fluid, a)
        if math.isnan(shortfall):
            return _write(values, (math.nan,))
        # By Gibbs and Duhem, the potential falls by x times the rise of the exchange potential.
        step = -shortfall * a.c.rest / (a.c.x * a.exchange_by_logit) if a.exchange_by_logit > 0.0 else math.nan
        search = advance(search, shortfall, step, 1e-13)
    return _write(values, (math.exp(search.x) if search.x > low else 0.0,))


def _bubble_point(fluid: Fluid, values: Floats) -> float:
    """The pressure, and the vapour's x and enthalpy, from T and the liquid's x."""
    _, vapour = bubble_point(fluid, False, values[0], of_fraction(values[1]), EXACT)
    known = 1.0 if vapour.p >= LOWEST_PRESSURE else math.nan
    return _write(values, (known * vapour.p, known * vapour.c.x, known * value_of_phase(vapour, ENTHALPY)))


def _place_unchecked(fluid: Fluid, values: Floats) -> float:
    """Set the state to one phase of the Helmholtz equation at T and rho, whatever the limits."""
    store_state(fluid, of_one_phase(point_at(fluid.model, fluid.work, values[0], values[1])))
    return 0.0


def _place_on_tie_line(fluid: Fluid, values: Floats) -> float:
    """Set the mixture's state from Q and ln(ρ′/ρ″), whatever the limits."""
    store_state(fluid, state_on_tie(tie_line(fluid, values[0], values[1], 0.0)))
    return 0.0


def _trace_envelopes(fluid: Fluid, values: Floats) -> float:
    """The last step of packing the mixture, and the only one that writes its data."""
    trace_envelopes(fluid)
    return 0.0


def _residual(fluid: Fluid, values: Floats) -> float:
    """The `Jet` of the residual Helmholtz energy, from T and rho."""
    return _write(values, residual(fluid.model, fluid.work, values[0], values[1]))


def _mixture_residual(fluid: Fluid, values: Floats) -> float:
    """The `Jet` and both residual chemical potentials, from T, rho and x."""
    T, rho, x = values[0], values[1], values[2]
    return _write(
        values, residual(equation_at(fluid, x), fluid.work, T, rho)[:] + residual_potentials(fluid, T, rho, x)
    )


def _compose(fluid: Fluid, values: Floats) -> float:
    """Give the mixture's bare equation and its freezing line a composition, from x."""
    compose(fluid.tables.parts, fluid.model, values[0])
    compose_freezing_line(fluid.tables.parts, fluid.model, values[0])
    return 0.0


def _first_factor(fluid: Fluid, values: Floats) -> float:
    """The `ScaledSlopes` of the equation's first temperature factor, from its variable."""
    f = fluid.work.temperature_slopes
    evaluate_factors(fluid.model.temperature_factors, values[0], fluid.work.powers, f)
    return _write(values, (f[0, 0], f[0, 1], f[0, 2], f[0, 3]))


def _cold_helium4(fluid: Fluid, values: Floats) -> float:
    """The liquid's `Gibbs`, from T and p."""
    return _write(values, cold_helium4(fluid.helium4, values[0], values[1]))


def _cold_mixture(fluid: Fluid, values: Floats) -> float:
    """The liquid's `Gibbs`, from T, p, x and the side of the lambda line."""
    return _write(
        values, cold_mixture(fluid.tables.cold, fluid.work, values[0], values[1], of_fraction(values[2]), values[3])
    )


def _cause_of_flash(fluid: Fluid, values: Floats) -> float:
    """The cause, the input at fault and the melting pressure, from the last flash's status, pair and two values."""
    cause, variable, melting = cause_of_flash(fluid, int(values[0]), int(values[1]), values[2], values[3])
    return _write(values, (float(cause), float(variable), melting))


def _cause_of_output(fluid: Fluid, values: Floats) -> float:
    """The cause, from the row of the output that was last missing, and the kind of any derivative."""
    return _write(values, (float(cause_of_output(fluid, int(values[0]), int(values[1]))),))


# Each with the count of its results
FUNCTIONS = {
    _melting_pressure: 1,
    _melting_temperature: 1,
    _tricritical_point: 2,
    _lambda_line: 1,
    _gap_sides: 2,
    _osmosis: 2,
    _fraction_at_potential: 1,
    _bubble_point: 3,
    _place_unchecked: 0,
    _place_on_tie_line: 0,
    _trace_envelopes: 0,
    _residual: 10,
    _mixture_residual: 12,
    _compose: 0,
    _first_factor: 4,
    _cold_helium4: 10,
    _cold_mixture: 10,
    _cause_of_flash: 3,
    _cause_of_output: 1,
}
call_function = switch(list(FUNCTIONS))
