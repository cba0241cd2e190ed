"""The library's functions. Its header, its Fortran module and CoolProp's names for them all come from this list."""

import re
from typing import NamedTuple


class Function(NamedTuple):
    result: str
    name: str
    parameters: str
    summary: str

    @property
    def typed_names(self) -> list[tuple[str, str]]:
        return re.findall(r"\s*([^,]*[ *])(\w+)(?:,|$)", self.parameters)


def _of_state(result: str, name: str, parameters: str, summary: str) -> Function:
    parts = "long handle", parameters, "long *errcode, char *message_buffer, long buffer_length"
    return Function(result, f"AbstractState_{name}", ", ".join(filter(None, parts)), summary)


_INPUTS = "const char *name1, double value1, const char *name2, double value2, const char *fluid"
_ARRAYS = "long input_pair, const double *value1, const double *value2, long length"
_FIRST = "long of, long by, long constant"
# fmt: off
COOLPROP = (
    Function("double", "PropsSI", f"const char *output, {_INPUTS}", "An output or a first derivative; inf on failure."),
    Function("double", "Props1SI", "const char *fluid, const char *output", "A constant of a fluid; inf on failure."),
    Function("long", "PhaseSI", f"{_INPUTS}, char *phase, int n", "The phase's name, or 'unknown: ' and the reason."),
    Function("long", "get_global_param_string", "const char *name, char *text, int n",
             "'errstring' (the last error, once), 'version', 'FluidsList' or 'parameter_list'. 1 if it fits."),
    Function("long", "get_param_index", "const char *key", "The number of a key; -1 if it is unknown."),
    Function("long", "get_input_pair_index", "const char *pair", "The number of a name such as 'PT_INPUTS', or -1."),
    Function("long", "AbstractState_factory",
             "const char *backend, const char *fluids, long *errcode, char *message_buffer, long buffer_length",
             "The handle of a new state, or -1. errcode is 0, or 1 on failure, or 2 if the message was cut short too."),
    _of_state("void", "free", "", "Ends the handle's life."),
    _of_state("void", "set_fractions", "const double *fractions, long n", "Mole fractions, in the order of the names."),
    _of_state("void", "specify_phase", "const char *phase", "Imposes a phase, such as 'phase_liquid'."),
    _of_state("void", "unspecify_phase", "", "Lets each update find the phase again."),
    _of_state("void", "update", "long input_pair, double value1, double value2", "A failure changes nothing."),
    _of_state("double", "keyed_output", "long key", "An output; inf on failure."),
    _of_state("double", "saturated_liquid_keyed_output", "long key", "The same, of a saturated state's liquid."),
    _of_state("double", "saturated_vapor_keyed_output", "long key", "The same, of its vapour."),
    _of_state("int", "phase", "", "The number of the phase, or -1."),
    _of_state("double", "first_partial_deriv", _FIRST, "A first derivative."),
    _of_state("double", "second_partial_deriv", f"{_FIRST}, long by2, long constant2", "A second derivative."),
    _of_state("double", "first_two_phase_deriv", _FIRST, "A first derivative of two phases in equilibrium."),
    _of_state("double", "first_saturation_deriv", "long of, long by", "A first derivative at constant quality."),
    _of_state("void", "update_and_1_out", f"{_ARRAYS}, long key, double *out", "For arrays. A cell that fails is inf."),
    _of_state("void", "update_and_5_out",
              f"{_ARRAYS}, long *keys, double *out1, double *out2, double *out3, double *out4, double *out5",
              "The same, for five keys."),
    _of_state("void", "update_and_common_out",
              f"{_ARRAYS}, double *T, double *p, double *rhomolar, double *hmolar, double *smolar",
              "The same, for these five."),
)
HE3PAK = (
    Function("void", "DFPTdll", "double *density, int *status, const double *p, const double *T",
             "HE3PAK: helium-3's density. On failure it is NaN and status is 1."),
    Function("void", "Fundtdll", "double *out, const double *density, const double *T",
             "HE3PAK: 40 properties, with number 1 first. Each is NaN if it has no value."),
    Function("void", "SatXFunTdll", "double *liquid, double *vapour, const double *T",
             "HE3PAK: the same, of both saturated phases."),
    Function("void", "TIPsatdll", "double *T, const double *p", "HE3PAK: the boiling point, or NaN."),
)
# fmt: on
