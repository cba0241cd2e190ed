"""The surface tension of helium-3."""

from typing import Any

from he3_backend._kernel.marks import compiled


@compiled
def helium3_surface_tension(form: Any, T: float) -> float:
    """Estimate σ as σ₀ (1 - t)^n (1 + n t + a t³ + b t⁴), which is level at 0 K as a Fermi liquid's is."""
    t = min(T / form.T_reducing_K, 1.0)
    series = 1.0 + form.exponent * t + t**3 * (form.cubic + form.quartic * t)
    return form.at_zero_N_m * (1.0 - t) ** form.exponent * series
