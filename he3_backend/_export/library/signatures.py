"""The library's functions. Its entry points, its header and its Fortran module all come from this list."""

import re
from typing import NamedTuple


class Parameter(NamedTuple):
    kind: str  # the C type, such as "const double *"
    name: str
    is_array: bool  # a string counts as one


class Function(NamedTuple):
    result: str
    name: str
    parameters: str  # as C declares them, with [] after each array of numbers
    summary: str
    is_refused: bool = False  # then it always fails, and the summary says why

    @property
    def arguments(self) -> list[Parameter]:
        found = re.findall(r"\s*([^,]*[ *])(\w+)(\[\])?(?:,|$)", self.parameters)
        return [
            Parameter(kind.strip() + " *" * bool(brackets), name, bool(brackets) or "char *" in kind)
            for kind, name, brackets in found
        ]


_ERRORS = "long *errcode, char *message_buffer, long buffer_length"


def _of_state(result: str, name: str, parameters: str, summary: str) -> Function:
    listed = ", ".join(filter(None, ("long handle", parameters, _ERRORS)))
    return Function(result, f"AbstractState_{name}", listed, summary)


def _refused(reason: str, *functions: Function) -> list[Function]:
    return [function._replace(summary=reason, is_refused=True) for function in functions]


_INPUTS = "const char *name1, double value1, const char *name2, double value2, const char *fluid"
_FLUIDS = "char *backend, const char *fluids, const double fractions[], long fraction_count"
_BY_REFERENCE = "const char *output, const char *name1, const double *value1, const char *name2, const double *value2"
_ARRAYS = "long input_pair, const double value1[], const double value2[], long length"
_FIRST = "long of, long by, long constant"
_SECOND = f"{_FIRST}, long by2, long constant2"
_FRACTIONS = "const double fractions[], long n"
_LIST = "double values[], long capacity, long *n"
_ENVELOPE = "double T[], double p[], double rhomolar_vap[], double rhomolar_liq[], double x[], double y[]"
_AIR = "const char *output, " + ", ".join(f"const char *name{i}, double value{i}" for i in (1, 2, 3))
_AIR_BY_REFERENCE = f"{_BY_REFERENCE}, const char *name3, const double *value3, double *result"
_SETTING = "long i, const char *name"

# fmt: off
_BY_NAME = (
    Function("double", "PropsSI", f"const char *output, {_INPUTS}", "An output or a derivative; inf on failure."),
    Function("double", "Props1SI", "const char *fluid, const char *output", "A constant of a fluid; inf on failure."),
    Function("long", "PhaseSI", f"{_INPUTS}, char *phase, int n", "The phase's name, or 'unknown: ' and the reason."),
    Function("void", "propssi_", f"{_BY_REFERENCE}, const char *fluid, double *result", "PropsSI for Fortran 77."),
    Function("void", "PropsSImulti",
             "const char *outputs, const char *name1, double values1[], long count1, const char *name2, "
             f"double values2[], long count2, {_FLUIDS}, double result[], long *rows, long *columns",
             "A row of outputs for each state. rows and columns give the room, and then the size, or 0 on failure."),
    Function("void", "Props1SImulti", f"const char *outputs, {_FLUIDS}, double result[], long *columns",
             "Several constants. columns gives the room, and then the count, or 0 on failure."),
    Function("double", "saturation_ancillary",
             "const char *fluid, const char *output, int Q, const char *name, double value",
             "An output of a saturated phase, from the model itself."),
    Function("int", "set_reference_stateS", "const char *fluid, const char *reference",
             "Moves the zeros of h and s to 'NBP', or back to 'DEF', for later calls and new states. 1 on success."),
    Function("int", "set_reference_stateD",
             "const char *fluid, double T, double rhomolar, double hmolar, double smolar",
             "The same, so that the fluid has this h and s at this T and density."),
    Function("double", "F2K", "double fahrenheit", "Converts a temperature to kelvins."),
    Function("double", "K2F", "double kelvin", "Converts a temperature to degrees Fahrenheit."),
)
_INFORMATION = (
    Function("long", "get_global_param_string", "const char *name, char *text, int n",
             "'errstring' (the last error, once), 'version', 'FluidsList' or 'parameter_list'. 1 if it fits."),
    Function("long", "get_parameter_information_string", "const char *key, char *text, int n",
             "text holds 'short', 'long', 'units' or 'IO', and is replaced by that of the key. 1 if it fits."),
    Function("long", "get_fluid_param_string", "const char *fluid, const char *name, char *text, int n",
             "Such as the fluid's 'aliases', 'CAS' or 'BibTeX-EOS'. 1 if it fits."),
    Function("long", "get_fluid_param_string_len", "const char *fluid, const char *name",
             "The length of that text without its final zero, or -1."),
    Function("long", "get_param_index", "const char *key", "The number of a key; -1 if it is unknown."),
    Function("long", "get_input_pair_index", "const char *pair", "The number of a name such as 'PT_INPUTS', or -1."),
    Function("int", "C_is_valid_fluid_string", "const char *fluid", "1 if the library has that fluid, and else 0."),
    Function("int", "C_extract_backend",
             "const char *text, char *backend, long backend_length, char *fluid, long fluid_length",
             "Splits a name at its '::'. Without one the backend is '?'. 0 on success, and else -1."),
    Function("void", "set_config_string", "const char *key, const char *value",
             "The one setting is LIST_STRING_DELIMITER, which separates the names in a list."),
    Function("int", "get_debug_level", "void", "The level that was set last."),
    Function("void", "set_debug_level", "int level", "The level is kept, and has no effect."),
)
_OF_A_STATE = (
    Function("long", "AbstractState_factory", f"const char *backend, const char *fluids, {_ERRORS}",
             "The handle of a new state, or -1. errcode is 0, or 1 on failure, or 2 if the message was cut short too."),
    _of_state("void", "free", "", "Ends the handle's life."),
    _of_state("void", "specify_phase", "const char *phase", "Imposes a phase, such as 'phase_liquid'."),
    _of_state("void", "unspecify_phase", "", "Lets each update find the phase again."),
    _of_state("void", "update", "long input_pair, double value1, double value2", "A failure changes nothing."),
    _of_state("double", "keyed_output", "long key", "An output; inf on failure."),
    _of_state("double", "saturated_liquid_keyed_output", "long key", "The same, of a saturated state's liquid."),
    _of_state("double", "saturated_vapor_keyed_output", "long key", "The same, of its vapour."),
    _of_state("double", "keyed_output_satState", "const char *side, long key", "The same, of 'liquid' or 'gas'."),
    _of_state("int", "phase", "", "The number of the phase, or -1."),
    _of_state("double", "first_partial_deriv", _FIRST, "A first derivative."),
    _of_state("double", "second_partial_deriv", _SECOND, "A second derivative."),
    _of_state("double", "first_two_phase_deriv", _FIRST, "A first derivative of two phases in equilibrium."),
    _of_state("double", "second_two_phase_deriv", _SECOND, "A second derivative of two phases in equilibrium."),
    _of_state("double", "first_two_phase_deriv_splined", f"{_FIRST}, double Q_end",
              "Density's slope by h or p, smoothed from Q = 0 to Q_end."),
    _of_state("double", "first_saturation_deriv", "long of, long by", "A first derivative at constant quality."),
    _of_state("void", "update_and_1_out", f"{_ARRAYS}, long key, double out[]",
              "For arrays. A cell that fails is inf."),
    _of_state("void", "update_and_5_out",
              f"{_ARRAYS}, long keys[], double out1[], double out2[], double out3[], double out4[], double out5[]",
              "The same, for five keys."),
    _of_state("void", "update_and_common_out",
              f"{_ARRAYS}, double T[], double p[], double rhomolar[], double hmolar[], double smolar[]",
              "The same, for these five."),

    _of_state("void", "set_fractions", _FRACTIONS, "Mole fractions, in the order of the names."),
    _of_state("void", "set_mole_fractions", _FRACTIONS, "The same."),
    _of_state("void", "set_mass_fractions", _FRACTIONS, "The same, by mass."),
    _of_state("void", "get_mole_fractions", _LIST, "Writes n mole fractions, in the order of the names."),
    _of_state("void", "get_mole_fractions_satState", f"const char *side, {_LIST}", "The same, of 'liquid' or 'gas'."),
    _of_state("double", "get_fugacity", "long i", "Of one component, counted from 0."),
    _of_state("double", "get_fugacity_coefficient", "long i", "Of one component, counted from 0."),
    _of_state("double", "get_chemical_potential", "long i", "Of one component, counted from 0."),
    _of_state("void", "get_fugacities", _LIST, "Of all n components."),
    _of_state("void", "get_fugacity_coefficients", _LIST, "Of all n components."),
    _of_state("void", "get_chemical_potentials", _LIST, "Of all n components."),

    _of_state("void", "build_phase_envelope", "const char *level", "Traces the dew and bubble curves, at any level."),
    _of_state("void", "get_phase_envelope_data", f"long length, {_ENVELOPE}",
              "Writes HE3_ENVELOPE_POINTS points. x and y get every component's fraction, point by point."),
    _of_state("void", "get_phase_envelope_data_checkedMemory",
              f"long length, long most_components, {_ENVELOPE}, long *points, long *components",
              "The same, and says how many points and components there are."),
    _of_state("void", "all_critical_points", "long length, double T[], double p[], double rhomolar[], long stable[]",
              "Writes the one critical point of liquid and vapour."),

    _of_state("void", "fluid_names", "char *text", "The components' names. text holds buffer_length characters."),
    _of_state("void", "fluid_names_checkedMemory", "char *text, long length", "The same, with text's own length."),
    _of_state("void", "backend_name", "char *text", "The backend's name. text holds buffer_length characters."),
    _of_state("void", "backend_name_checkedMemory", "char *text, long length", "The same, with text's own length."),
    _of_state("void", "fluid_param_string", "const char *name, char *text, long length", "As get_fluid_param_string."),
)
IN_KILO_UNITS = (
    Function("double", "Props",
             "const char *output, char name1, double value1, char name2, double value2, const char *fluid",
             "PropsSI in CoolProp's old units, which are kPa, kJ and kW, per kilogram."),
    Function("double", "PropsS", f"const char *output, {_INPUTS}", "The same, with the inputs' names as strings."),
    Function("double", "Props1", "const char *fluid, const char *output", "Props1SI in those units."),
)
_REFUSED = (
    *_refused(
        "it has helium alone, and no humid air",
        Function("double", "HAPropsSI", _AIR, ""),
        Function("double", "HAProps", _AIR, ""),
        Function("void", "hapropssi_", _AIR_BY_REFERENCE, ""),
        Function("void", "haprops_", _AIR_BY_REFERENCE, ""),
        Function("double", "cair_sat", "double T", ""),
    ),
    *_refused(
        "its fluids and their equations are fixed",
        Function("void", "add_fluids_as_JSON", f"const char *backend, const char *text, {_ERRORS}", ""),
        Function("void", "set_departure_functions", f"const char *text, {_ERRORS}", ""),
        Function("void", "apply_simple_mixing_rule",
                 f"const char *first, const char *second, const char *rule, {_ERRORS}", ""),
        _of_state("void", "set_binary_interaction_double", "long i, long j, const char *name, double value", ""),
        _of_state("void", "set_cubic_alpha_C", f"{_SETTING}, double c1, double c2, double c3", ""),
        _of_state("void", "set_fluid_parameter_double", f"{_SETTING}, double value", ""),
    ),
    *_refused(
        "it does not trace spinodals",
        _of_state("void", "build_spinodal", "", ""),
        _of_state("void", "get_spinodal_data", "long length, double tau[], double delta[], double M1[]", ""),
    ),
    *_refused(
        "it has no setting but LIST_STRING_DELIMITER",
        Function("void", "set_config_double", "const char *key, double value", ""),
        Function("void", "set_config_bool", "const char *key, bool value", ""),
    ),
    *_refused("it prints nothing", Function("long", "redirect_stdout", "const char *file", "")),
)
COOLPROP = (*_BY_NAME, *_INFORMATION, *_OF_A_STATE, *IN_KILO_UNITS, *_REFUSED)
HE3PAK = (
    Function("void", "DFPTdll", "double *density, int *status, const double *p, const double *T",
             "HE3PAK: helium-3's density. On failure it is NaN and status is 1."),
    Function("void", "Fundtdll", "double out[], const double *density, const double *T",
             "HE3PAK: 40 properties, with number 1 first. Each is NaN if it has no value."),
    Function("void", "SatXFunTdll", "double liquid[], double vapour[], const double *T",
             "HE3PAK: the same, of both saturated phases."),
    Function("void", "TIPsatdll", "double *T, const double *p", "HE3PAK: the boiling point, or NaN."),
)
OWN = (
    Function("int", "he3_uncertainty",
             f"const char *output, {_INPUTS}, double *relative, double *absolute, char *basis, int n",
             "Of what PropsSI gives: as a fraction, in its unit, and what that rests on. 1 on success, else 0."),
)
# fmt: on
WITH_ONE_NAME = (*HE3PAK, *OWN)


def exported() -> dict[str, Function]:
    """By every name that the library gives it. CoolProp's functions have a second one, for programs that link both."""
    prefixed = {f"he3_{function.name}": function for function in COOLPROP}
    return prefixed | {function.name: function for function in (*COOLPROP, *WITH_ONE_NAME)}
