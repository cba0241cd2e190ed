"""Makes Python's exception for a refused flash or a missing output."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from he3_backend._backends.entries import Entry
from he3_backend._backends.wording.table import IN_EQUILIBRIUM, OF_NO_STATE, REFUSALS, USE_THE_DEFAULT
from he3_backend._backends.wording.texts import Reader, filled, input_in_words, template
from he3_backend._errors import AmbiguousStateError, He3Error, UnavailableError
from he3_backend._kernel import codes
from he3_backend._kernel.records.state import WHOLE
from he3_backend._vocabulary.readings import Reading
from he3_backend._vocabulary.units import si_unit

Input = tuple[str, float]
_READER: ContextVar[Reader] = ContextVar("reader", default="python")


@contextmanager
def worded_for_the_command() -> Iterator[None]:
    """Within this, a remedy says what to type after `he3`."""
    before = _READER.set("command")
    try:
        yield
    finally:
        _READER.reset(before)


def _error(fluid: Any, cause: int, preamble: str, values: Mapping[str, str | float]) -> He3Error:
    words = template(cause, fluid.model, _READER.get())
    return REFUSALS[cause].error(
        f"{preamble}: {filled(words, lambda name: values[name] if name in values else fluid.value(name))}"
    )


def _describe(name: str, value: float) -> str:
    return f"{name} = {value:.15g} {si_unit(name)}".rstrip()


def _describe_root(T: float, p: float, density: float, Q: float, phase: float) -> str:
    quality = f", Q = {Q:.6g}" if Q >= 0 else ""
    return f"{codes.PHASE_NAMES[int(phase)]} (T = {T:.9g} K, P = {p:.9g} Pa, D = {density:.9g} kg/m3{quality})"


def advice(entry: Entry) -> str:
    """Say where to turn for what a published equation lacks."""
    return " " + USE_THE_DEFAULT.code.format(default=entry.fluid) if entry.gives_pressure_only else ""


def lacks(fluid: Any, what: str) -> UnavailableError:
    return UnavailableError(f"{fluid.label} does not give {what}.{advice(fluid.model)}")


def pair_error(fluid: Any, first: str, second: str) -> He3Error:
    return _error(fluid, codes.NO_SUCH_PAIR, f"{fluid.label} by {first} and {second}", {})


def flash_error(fluid: Any, status: int, first: Input, second: Input) -> He3Error:
    """Make the error for a flash of these inputs that has just ended with this status."""
    (name1, a), (name2, b) = (first[0], float(first[1])), (second[0], float(second[1]))
    arguments = float(status), float(codes.pair_code(name1, name2)), a, b
    cause, variable, melting = fluid.evaluate("cause_of_flash", *arguments).tolist()
    refused = fluid.state["refused"][0].tolist()
    roots = refused[: fluid.state["root_count"][0]] if cause == codes.TWO_ROOTS else []
    values = {"T": refused[0][0], "p": refused[0][1], "melting": melting}
    values["input"] = input_in_words(codes.INPUTS[int(variable)])
    values["count"] = "two" if len(roots) == 2 else "several"
    values["roots"] = " and ".join(
        _describe_root(T, p, rho * fluid.value("molar_mass"), Q, phase) for T, p, rho, Q, phase in roots
    )
    error = _error(fluid, int(cause), f"{fluid.label} at {_describe(name1, a)}, {_describe(name2, b)}", values)
    if roots and isinstance(error, AmbiguousStateError):
        error.temperatures, error.pressures, error.molar_densities, _, _ = zip(*roots, strict=True)
    return error


def output_error(fluid: Any, output: Reading, side: int) -> He3Error:
    """Make the error for an output that the kernel has just failed to find."""
    cause = int(fluid.evaluate("cause_of_output", float(output.row), float(output.derivative[0]))[0])
    T, p, Q = fluid.result[["T", "p", "Q"]]
    what = output.name if side == WHOLE or Q >= 0 or fluid.result.phase == codes.SOLID_LIQUID else "saturated phase"
    if cause in OF_NO_STATE:
        preamble = f"{fluid.label} does not give {output.name}"
    elif cause == codes.NOT_SOLVED:
        preamble = f"{fluid.label} has no {output.name}"
    else:
        preamble = f"{fluid.label} has no {what} at T = {T:.6g} K, P = {p:.6g} Pa" + f", Q = {Q:.6g}" * bool(0 < Q < 1)
    return _error(fluid, cause, preamble, {"equilibrium": IN_EQUILIBRIUM.get(output.name, "")})
