"""The keys that the command and the calculator show, unless the user chooses others."""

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
OF_SATURATION = ("T", "P", "Dmass", "Hmass", "Smass", "Hvapmass")
SAME_IN_BOTH_PHASES = ("T", "P", "Hvapmass", "Hvapmolar", "surface_tension")
