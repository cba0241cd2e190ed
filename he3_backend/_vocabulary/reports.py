"""What the command and the calculator both show, unless the user chooses otherwise."""

OF_A_STATE = (
    *("T", "P", "Dmass", "Phase", "Q", "solid_fraction", "hcp_fraction"),
    *("Hmass", "Smass", "Cpmass", "Cvmass", "speed_of_sound", "Z"),
    *("joule_thomson_coefficient", "viscosity", "conductivity", "Prandtl", "Hvapmass", "surface_tension"),
    *("superfluid_fraction", "superfluid_phase", "energy_gap", "second_sound", "heat_conductivity_function"),
    *("x_dilute", "x_concentrated", "concentrated_fraction", "osmotic_pressure"),
)
# Values that only say that the state has no such part
ABSENT = {"Q": -1, **dict.fromkeys(("solid_fraction", "superfluid_fraction", "superfluid_phase", "energy_gap"), 0)}
OF_A_TABLE = ("T", "P", "Dmass", "Hmass", "Smass", "Cpmass", "speed_of_sound")
# A thermometer's uncertainty is wanted in kelvins, and enthalpy has no natural zero.
WITH_ABSOLUTE_UNCERTAINTY = ("T", "Hmass", "Hmolar")
NEAR_BOILING = 0.05  # of the temperature; so near, the user is told
_SAME_IN_BOTH_PHASES = ("T", "P", "Hvapmass", "Hvapmolar", "surface_tension")


def of_saturation(is_mixture: bool) -> tuple[str, ...]:
    return ("T", "P", "Dmass", "Hmass", "Smass") + (() if is_mixture else ("Hvapmass",))


def saturated_sides(key: str, is_mixture: bool) -> tuple[str, ...]:
    """The names of Q = 0 and Q = 1, or none if they share the value. A mixture's are not in equilibrium together."""
    return ("bubble", "dew") if is_mixture else () if key in _SAME_IN_BOTH_PHASES else ("liquid", "vapour")
