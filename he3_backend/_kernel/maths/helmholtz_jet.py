"""A function of density and temperature, carried with its derivatives to third order."""

from typing import Any, NamedTuple

from he3_backend._kernel.marks import inlined

ScaledSlopes = tuple[float, float, float, float]  # of a function of one variable: f, z f', z² f'' and z³ f'''


class Jet(NamedTuple):
    """Each `d` in a name applies rho ∂/∂rho and each `t` T ∂/∂T, powers outside: ddt = rho² T ∂³f/∂rho²∂T.

    Scaled so, the derivatives stay finite at the 1e-220 mol/m³ of the coldest vapour.
    """

    value: float
    d: float
    dd: float
    ddd: float
    t: float
    dt: float
    ddt: float
    tt: float
    dtt: float
    ttt: float


@inlined
def add_product(total: Jet, f: ScaledSlopes, g: ScaledSlopes) -> Jet:
    """total + f(density) g(temperature)."""
    return Jet(
        total.value + f[0] * g[0],
        total.d + f[1] * g[0],
        total.dd + f[2] * g[0],
        total.ddd + f[3] * g[0],
        total.t + f[0] * g[1],
        total.dt + f[1] * g[1],
        total.ddt + f[2] * g[1],
        total.tt + f[0] * g[2],
        total.dtt + f[1] * g[2],
        total.ttt + f[0] * g[3],
    )


@inlined
def times_jet(f: ScaledSlopes, j: Jet) -> Jet:
    """f(density) times a jet, by Leibniz's rule."""
    return Jet(
        f[0] * j.value,
        f[0] * j.d + f[1] * j.value,
        f[0] * j.dd + 2.0 * f[1] * j.d + f[2] * j.value,
        f[0] * j.ddd + 3.0 * (f[1] * j.dd + f[2] * j.d) + f[3] * j.value,
        f[0] * j.t,
        f[0] * j.dt + f[1] * j.t,
        f[0] * j.ddt + 2.0 * f[1] * j.dt + f[2] * j.t,
        f[0] * j.tt,
        f[0] * j.dtt + f[1] * j.tt,
        f[0] * j.ttt,
    )


@inlined
def write_jet(record: Any, j: Jet) -> None:
    record.value, record.d, record.dd, record.ddd, record.t = j.value, j.d, j.dd, j.ddd, j.t
    record.dt, record.ddt, record.tt, record.dtt, record.ttt = j.dt, j.ddt, j.tt, j.dtt, j.ttt


@inlined
def copy_jet(record: Any, r: Any) -> None:
    write_jet(record, Jet(r.value, r.d, r.dd, r.ddd, r.t, r.dt, r.ddt, r.tt, r.dtt, r.ttt))


@inlined
def shifted(j: Any, T_step: float, rho_step: float) -> Jet:
    """At T (1 + T_step) and rho (1 + rho_step). For steps under 1e-7 only the third derivatives lose anything."""
    return Jet(
        j.value + j.d * rho_step + j.t * T_step,
        j.d + (j.d + j.dd) * rho_step + j.dt * T_step,
        j.dd + (2.0 * j.dd + j.ddd) * rho_step + j.ddt * T_step,
        j.ddd,
        j.t + j.dt * rho_step + (j.t + j.tt) * T_step,
        j.dt + (j.dt + j.ddt) * rho_step + (j.dt + j.dtt) * T_step,
        j.ddt,
        j.tt + j.dtt * rho_step + (2.0 * j.tt + j.ttt) * T_step,
        j.dtt,
        j.ttt,
    )


@inlined
def extrapolated(j: Any, T_step: float, rho_step: float) -> Jet:
    """As `shifted`, but the value and the first derivatives are good to the second order in the steps."""
    grown, warmed = 1.0 + rho_step, 1.0 + T_step
    dd = j.dd + j.ddd * rho_step + j.ddt * T_step
    dt = j.dt + j.ddt * rho_step + j.dtt * T_step
    tt = j.tt + j.dtt * rho_step + j.ttt * T_step
    # Each order grows by the mean of the next, from here to there.
    d = j.d + 0.5 * ((j.dd + dd) * rho_step + (j.dt + dt) * T_step)
    t = j.t + 0.5 * ((j.dt + dt) * rho_step + (j.tt + tt) * T_step)
    value = j.value + 0.5 * ((j.d + d) * rho_step + (j.t + t) * T_step)
    return Jet(
        value, d * grown, dd * grown**2, j.ddd, t * warmed, dt * grown * warmed, j.ddt, tt * warmed**2, j.dtt, j.ttt
    )
