"""A user's script, which is checked and never run. Each line that ends in "mistake" must be flagged, and no other."""

from typing import assert_type

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

import he3_backend as he3
import he3_backend.CoolProp as CP
from he3_backend import PT_INPUTS, AbstractState, PropsSI, dilution, he3pak, hepak, plots, thermometry
from he3_backend.CoolProp import HAPropsSI, iHmass, iHvapmass

Floats = NDArray[np.float64]
T: Floats = np.array([2.0, 4.0])

assert_type(PropsSI("Tcrit", "Helium3"), float)
assert_type(PropsSI("D", "T", 4, "P", 1e5, "Helium3"), float)
assert_type(PropsSI("D", "T", np.float32(4), "P", np.int64(100000), "Helium3", errors="nan"), float)
assert_type(PropsSI("D", "T", T, "P", 1e5, "Helium3"), Floats)
assert_type(PropsSI("D", "T", [[2.0], [4]], "P", (1e5, 2e5), "Helium3"), Floats)
assert_type(PropsSI(["D", "C"], "T", 4, "P", 1e5, "Helium3"), Floats)
assert_type(PropsSI("D", "T", 4, "P", 1e5, "Helium3&Helium4", x=[0.1, 0.9]), Floats)
assert_type(CP.PropsSI("D", "T", 4, "P", 1e5, "Helium3"), float)
assert_type(HAPropsSI("H", "T", 300, "P", 1e5, "R", 0.5), float)
assert_type(CP.HAPropsSI("H", "T", T, "P", 1e5, "R", 0.5), Floats)
assert_type(CP.extract_backend("HEOS::Water"), tuple[str, str])
assert_type(CP.get_config_bool(CP.DONT_CHECK_PROPERTY_LIMITS), bool)
assert_type(he3.get_phase_index("phase_solid"), CP.phases)
assert_type(he3.uncertainty("D", "T", 4, "P", 1e5, "Helium3").absolute, float)
assert_type(he3.uncertainty("D", "T", 4, "P", 1e5, "Helium3").basis, str)
assert_type(he3.uncertainty("D", "T", T, "P", 1e5, "Helium3").relative, Floats)
assert_type(he3.thermometry.its90(1e3), float)
assert_type(thermometry.plts2000(3.3e6, ["cold", "warm"], relative_to=None), Floats)
assert_type(dilution.solubility(0.1).x_dilute, float)
assert_type(dilution.still(T, 0.01).pressure, Floats)
assert_type(dilution.operating_point(5e-4, 1e-5, 5, 0.05, x_circulated="still").T_flange, float)
assert_type(dilution.operating_point(load=T, **dilution.fit(T, T).arguments).T_inlet, Floats)
assert_type(dilution.charge(2e-5).helium3_litres, float)
assert_type(he3pak.He3SaturatedProp(3, 2.0), tuple[float, float])
assert_type(hepak.HeCalc("P", 0, "T", T, "SV", 0, 1), Floats)
assert_type(plots.ts_diagram(pressures=T), Axes)

state = CP.AbstractState("HEOS", "Helium3")
state.update(PT_INPUTS, 1e5, 4)
state.update(*CP.generate_update_pair(CP.iT, 4, CP.iP, 1e5))
state.update_with_guesses(CP.PT_INPUTS, 1e5, 4, CP.PyGuessesStructure())
state.specify_phase(he3.iphase_solid)
assert_type(state, AbstractState)
assert_type(state.keyed_output(iHmass) + state.keyed_output(iHvapmass), float)
assert_type(state.melting_line(CP.iP, CP.iT, T), Floats)
assert_type(state.get_phase_envelope_data().T, list[float])
errors: list[he3.Uncertainty] = [he3.uncertainty("D", "T", T, "P", 1e5, "Helium3")]
phase_name: str = state.phase().name

PropsSI("D", "T", 4, "P", 1e5)  # mistake
PropsSI("D", "T", "4", "P", 1e5, "Helium3")  # mistake
PropsSI("D", 4, "T", 1e5, "P", "Helium3")  # mistake
PropsSI("D", "T", None, "P", 1e5, "Helium3")  # mistake
PropsSI("D", "T", ["4"], "P", 1e5, "Helium3")  # mistake
PropsSI("D", "T", 4, "P", 1e5, fluid="Helium3")  # mistake
PropsSI("D", "T", 4, "P", 1e5, "Helium3", errors="ignore")  # mistake
len(PropsSI("D", "T", 4, "P", 1e5, "Helium3"))  # mistake
density: float = CP.PropsSI("D", "T", T, "P", 1e5, "Helium3")  # mistake
print(CP.PropSI)  # mistake
print(he3.iHmas)  # mistake
print(he3.dilutoin)  # mistake
CP.HAPropsSI("H", "T", 300, "P", 1e5)  # mistake
CP.set_config_bool("DONT_CHECK_PROPERTY_LIMITS", True)  # mistake
CP.get_parameter_information(iHmass, "unit")  # mistake
he3.set_reference_state("Helium3", "NPB")  # mistake
he3.export("excel")  # mistake
he3.uncertainty("D", "T", 4, "P", 1e5, "Helium3").relative.upper()  # mistake
state.update(CP.iT, 1e5, 4)  # mistake
state.update(PT_INPUTS, 1e5, T)  # mistake
state.specify_phase("liquid")  # mistake
state.keyed_output("Hmass")  # mistake
print(state.rhomass * 2)  # mistake
print(state.get_phase_envelope_data().pressure)  # mistake
thermometry.plts2000(3.3e6, "hot")  # mistake
thermometry.scale_uncertainty(1.0, "its68")  # mistake
dilution.cooling_power(5e-4, 0.02)  # mistake
dilution.cooling_power(5e-4, 0.02, 0.03, x_circulated="stil")  # mistake
dilution.fit(T, T, flow="auto")  # mistake
print(dilution.operating_point(5e-4, 1e-5, 5, 0.05).T_mixing)  # mistake
he3pak.He3Prop("cp", 0.1, 300)  # mistake
len(hepak.HeSaturatedPressure(1.0))  # mistake
plots.ts_diagram().set_titel("Helium-3")  # mistake
from he3_backend import PT_INPUT  # noqa: E402, F401  # mistake
