"""What the equations that give pressure, density and temperature alone have in common."""

import math
from abc import abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from he3_backend._backends.common.fluid import Flash, Fluid, Pair
from he3_backend._backends.protocol import check_plain
from he3_backend._models.jet import Jet
from he3_backend._models.layout import MODEL, WHOLE, Floats, Records, Result
from he3_backend._solvers.shared import codes
from he3_backend._solvers.shared.bounds import LIMIT_SLACK
from he3_backend._solvers.shared.codes import Refusal
from he3_backend._solvers.shared.pressure_only import Slopes

_OUTPUTS = frozenset(
    {"T", "P", "Dmolar", "Dmass", "Q", "Z", "Phase", "isothermal_compressibility", "isobaric_expansion_coefficient"}
)


class PressureFluid(Fluid):
    pairs = ("PT", "DT")
    only_outputs = _OUTPUTS
    reasons: dict[int, str] = {}  # for the statuses that one model alone has

    @abstractmethod
    def _density(self, T: float, p: float) -> float:
        """Raises a `Refusal` outside the equation's range."""

    @abstractmethod
    def _pressure(self, T: float, rho: float) -> Slopes: ...

    def _solve(self, pair: int, a: float, b: float) -> tuple[float, float, float]:
        given = dict(zip(divmod(pair, int(codes.VARIABLE_COUNT)), (float(a), float(b)), strict=True))
        if not all(0 < value < math.inf for value in given.values()):
            raise Refusal(codes.BAD_INPUT)
        T, p = given[codes.TEMPERATURE], given.get(codes.PRESSURE)
        if not self.constants["T_min"] <= T <= self.constants["T_max"]:
            raise Refusal(codes.TOO_COLD if T < self.constants["T_min"] else codes.TOO_HOT)
        rho = None
        if p is None:
            rho = given.get(codes.DENSITY) or given[codes.MASS_DENSITY] / self.constants["molar_mass"]
            p, _, by_rho = self._pressure(T, rho)
            if by_rho <= 0 or p <= 0:
                raise Refusal(codes.UNSTABLE)
        if p > self.constants["P_max"] * (1 + LIMIT_SLACK):
            raise Refusal(codes.PRESSURE_TOO_HIGH, p)
        if p < self.constants["P_min"] * (1 - LIMIT_SLACK):
            raise Refusal(codes.TOO_DILUTE, p)
        # A density is in range only if its pressure leads back to it.
        found = self._density(T, p)
        if rho is not None and abs(found / rho - 1) > 1e-6:
            raise Refusal(codes.UNSTABLE)
        return T, p, rho or found

    def _flash(self, out: Result, pair: int, a: float, b: float) -> int:
        check_plain(a, b)
        try:
            T, p, rho = self._solve(pair, a, b)
        except Refusal as refusal:
            self.state["refused"][0, 0, :2] = (a if pair // codes.VARIABLE_COUNT == codes.TEMPERATURE else b, refusal.p)
            return refusal.status
        hot, compressed = T > self.constants["T_critical"], p > self.constants["p_critical"]
        phases = (codes.LIQUID, codes.SUPERCRITICAL_LIQUID), (codes.SUPERCRITICAL_GAS, codes.SUPERCRITICAL)
        molar_mass = self.constants["molar_mass"]
        values = {"T": T, "p": p, "rho": rho, "rho_mass": rho * molar_mass, "Q": -1, "phase": phases[hot][compressed]}
        values |= {"x": self.x, "R": self.constants["gas_constant"], "molar_mass": molar_mass}
        # A 0 sends a caller on to the reader, which refuses.
        for field, value in (values | {"h": math.nan, "s": math.nan, "h_mass": 0, "s_mass": 0}).items():
            out[field] = value
        self._write_jet(out)
        return codes.OK

    def _write_jet(self, out: Result) -> None:
        """Only the three derivatives that pressure and its slopes determine."""
        T, rho = float(out["T"]), float(out.rho)
        (p, by_T, by_rho), RT = self._slopes(T, rho, float(out.p)), out.R * T
        d, unknown = p / rho - RT, Jet(*[math.nan] * len(Jet._fields))
        out["r"], out.has_jet = unknown._replace(d=d, dd=by_rho / rho - RT - 2 * d, dt=by_T / rho - RT), 1

    def _slopes(self, T: float, rho: float, p: float) -> Slopes:
        """At a state that is solved."""
        return self._pressure(T, rho)

    def flasher(self, pair: Pair) -> Flash:
        return partial(self._flash, self.result, pair.code)

    def flash_over(self, pair: Pair, a: Floats, b: Floats, x: Floats, results: Records) -> None:
        for i, out in enumerate(results[WHOLE]):
            if self._flash(out, pair.code, a[i], b[i]) != codes.OK:
                out["T"], out.Q = math.nan, -1

    def jet_adder(self) -> Callable[[Records], None]:
        return lambda _: None  # every result has its own already

    def explain(self, status: int, T: float, p: float) -> str | None:
        reasons = {
            codes.TOO_COLD: f"it is below the lowest temperature, {self.constants['T_min']:g} K",
            codes.TOO_HOT: f"it is above the highest temperature, {self.constants['T_max']:g} K",
            codes.TOO_DILUTE: f"the pressure, {p:.6g} Pa, is below the lowest, {self.constants['P_min']:g} Pa",
            codes.PRESSURE_TOO_HIGH: f"the pressure, {p:.6g} Pa, is above the highest, {self.constants['P_max']:g} Pa",
            codes.UNSTABLE: "the equation is unstable there, or has more than one density at that pressure",
            codes.NO_STATE: "the equation has no stable state with these values",
            **self.reasons,
        }
        return f"{reasons[status]}.{self.advice.rstrip('.')}" if status in reasons else None


def bare_model(like: Fluid, **fields: float) -> Records:
    """A record for the constants and the melting curve, which come from a Helmholtz model."""
    model = np.zeros(1, MODEL)
    for name in ("molar_mass", "T_critical", "p_critical", "rho_critical", "melting_count", "melting_terms"):
        model[name] = like.model[name]
    model["T_reducing"] = model["rho_reducing"] = math.nan
    for name, value in fields.items():
        model[name] = value
    return model
