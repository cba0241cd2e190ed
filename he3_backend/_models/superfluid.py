"""What helium-4's Gibbs energy does not hold: the two fluids, heat transport, viscosity and surface tension.

`landau` is the definition of `LANDAU::Helium4`. Each function gives NaN where no data reach.
"""

from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy.interpolate import BSpline

from he3_backend._models.definitions import Definition
from he3_backend._models.layout import Floats
from he3_backend._models.liquid_helium4 import lambda_temperature, stretched_pressure

LAMBDA_POINT_K, LAMBDA_POINT_PA = 2.1768, 5041.8
LAST_LAMBDA_PA = 3.0134e6  # where the lambda line meets the melting curve
COLDEST_TRANSPORT_K = 0.8
HIGHEST_HEAT_TRANSPORT_PA = 5e5
_CRITICAL_EXPONENT = 0.6705  # of the superfluid density
_SLACK = 1e-9
# Van Sciver, Helium Cryogenics: at the lambda point, s in J/(kg K) and the Gorter-Mellink coefficient in m s/kg
_LAMBDA_ENTROPY, _MUTUAL_FRICTION, _ENTROPY_EXPONENT = 1559.0, 1450.0, 5.7
# a/T² + b/T + c for the saturated dilute phase: Zeegers et al. (1991), between Lancaster's two fits
_SATURATED_DILUTE = (3.05e-8, 1.35e-7, 2.2e-6), (2.77e-8, 3.4e-7, 0.0), (2.9e-8, 1.65e-7, 2.3e-6)
# x, and Dash and Taylor's (1957) viscosity over that of their pure helium-4 at the same T/T_λ; each scatters by 8 %
_OVER_HELIUM4 = (0.0, 0.035, 0.058, 0.095, 0.11), (1.0, 0.9, 0.87, 0.96, 0.96)


def held_lambda_temperature(landau: Definition, p: Any) -> Any:
    """Beyond the line's end, that of its end."""
    return lambda_temperature(landau["liquid"], np.minimum(p, LAST_LAMBDA_PA))


def normal_odds_factors(theta: Floats, entropy: Floats) -> tuple[Floats, Floats]:
    """The spline's variable, and the limiting laws of ρn/ρs, whose logarithm the spline corrects."""
    distance = np.maximum(1 - theta, 1e-300)
    return np.sqrt(distance), theta * entropy / distance**_CRITICAL_EXPONENT


def superfluid_odds(landau: Definition, T: Floats, p: Floats, entropy: Floats) -> Floats:
    """ρs/ρn of the liquid; 0 above the lambda line. `entropy` is from zero at 0 K."""
    fit, theta = landau["normal_fraction"], T / held_lambda_temperature(landau, p)
    place, known = normal_odds_factors(theta, entropy)
    exponent = polyval(stretched_pressure(p), BSpline(fit["knots"], fit["coefficients"], 3)(place).T, tensor=False)
    return np.where(theta < 1 - _SLACK, np.exp(-exponent) / known, 0.0)


def heat_conductivity_function(landau: Definition, T: Floats, p: Floats, rho_mass: Floats) -> Floats:
    """An estimate, in W³/(m⁵ K): Van Sciver's correlation for the turbulent superfluid."""
    T_lambda = lambda_temperature(landau["liquid"], p)
    share = (T / T_lambda) ** _ENTROPY_EXPONENT
    value = rho_mass**2 * _LAMBDA_ENTROPY**4 * T_lambda**3 / _MUTUAL_FRICTION * (share * (1 - share)) ** 3
    return np.where(
        (T >= COLDEST_TRANSPORT_K * (1 - _SLACK)) & (share < 1) & (p <= HIGHEST_HEAT_TRANSPORT_PA), value, np.nan
    )


def along_saturation(landau: Definition, quantity: str, T: Any) -> Floats:
    spline = landau["saturated"][quantity]
    return np.maximum(BSpline(spline["knots_K"], spline["coefficients"], 3)(T), 0.0)


def saturated_viscosity_like(landau: Definition, T: Floats, p: Floats) -> Floats:
    """The saturated liquid's, at the same T/T_λ. Below 1.5 K pressure lowers the viscosity, by an unknown amount."""
    same = np.minimum(T * LAMBDA_POINT_K / held_lambda_temperature(landau, p), 3.2)
    known = (T >= COLDEST_TRANSPORT_K * (1 - _SLACK)) & ((T >= 1.5) | (p <= 2e5))
    return np.where(known, along_saturation(landau, "viscosity_Pa_s", same), np.nan)


def dilute_viscosity(landau: Definition, T: Floats, p: Floats, x: Floats, lambda_ratio: Floats) -> Floats:
    """Of the superfluid mixture, near zero pressure."""
    coldest, zeegers, warmest = (a / T**2 + b / T + c for a, b, c in _SATURATED_DILUTE)
    saturated = np.select([T < 0.0165, T < 0.068, T <= 0.1], [coldest, zeegers, warmest], np.nan)
    like_helium4 = along_saturation(landau, "viscosity_Pa_s", T / lambda_ratio) * np.interp(
        x, *_OVER_HELIUM4, right=np.nan
    )
    value = np.select([(T <= 0.1) & (x >= 0.06), T >= 1.28], [saturated, like_helium4], np.nan)
    return np.where(p <= 1.1e5, value, np.nan)
