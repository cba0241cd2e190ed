"""The tables of docs/models/uncertainty.md, from fluids/uncertainty.json. Each row states all its own bounds."""

from he3_backend._backends.layouts.files import SOLID_TABLES, SUPERFLUID_TABLE
from he3_backend._definitions import Definition, read_definition

Table = tuple[list[str], list[list[str]]]  # the header and the rows

FLUIDS = ("Helium3", "Helium4", "Helium3&Helium4", *SOLID_TABLES.values(), SUPERFLUID_TABLE)
_TITLES = {"sound": "Sound speed", "cp": "cp", "cv": "cv", "x_dilute": "Dilute x", "x_concentrated": "Concentrated x"}
_TITLES |= {"AB_temperature": "A-B temperature", "melting_heat": "Latent heat", "melting_volume": "Volume change"}
_UNITS = {"T": (1, " K"), "P": (1e5, " bar"), "Dmolar": (1e3, " mol/L"), "x": (1, "")}


def _title(quantity: str) -> str:
    return _TITLES.get(quantity, quantity.replace("_", " ").capitalize())


def _range(name: str, low: float, high: float | None) -> str:
    if name == "from_lambda" and high:
        return f"within {100 * high:g} % of Tλ"
    if name == "T/Tc":
        return f"{low:g} to {high:g} Tc" if low else f"up to {high:g} Tc"
    (scale, unit), prefix = _UNITS[name], "x " * (name == "x")
    if high is None:
        return f"{prefix}from {low / scale:g}{unit}"
    return f"{prefix}{low / scale:g} to {high / scale:g}{unit}" if low else f"{prefix}up to {high / scale:g}{unit}"


def _bounds(row: Definition) -> str:
    return ", ".join(_range(name, *bounds) for name, bounds in row["where"].items()) or "all"


def _exception(row: Definition, excepted: Definition) -> str:
    shared = [quantity for quantity in row["percent"] if quantity in excepted["percent"]]
    which = "" if len(shared) == len(row["percent"]) else f" for {', '.join(_title(each).lower() for each in shared)}"
    return f"<br>*Except{which}: {_bounds(excepted)}*"


def _table(rows: list[Definition]) -> Table:
    fullest_first = sorted(rows, key=lambda row: -len(row["percent"]))
    quantities = list(dict.fromkeys(quantity for row in fullest_first for quantity in row["percent"]))
    by_name = {row["name"]: row for row in rows}

    def cells(row: Definition) -> list[str]:
        states = _bounds(row) + "".join(_exception(row, by_name[name]) for name in row.get("except", ()))
        figures = {
            quantity: f"{percent:g}&nbsp;{basis[0].upper()}" for quantity, (percent, basis) in row["percent"].items()
        }
        return [row["name"], states, *(figures.get(quantity, "") for quantity in quantities)]

    return ["Region", "States", *map(_title, quantities)], [cells(row) for row in rows]


def _below_Tc(row: Definition) -> Definition:
    """Superfluid helium-3's rows are easier to read by T/Tc than by their distance from Tc."""
    where = dict(row["where"])
    near, far = where.pop("from_lambda")
    return row | {"where": {"T/Tc": (1 - (far or 1), 1 - near), **where}}


def uncertainty_tables() -> dict[str, dict[str, Table]]:
    """By fluid, and then by title."""
    stated = dict(read_definition("uncertainty"))
    stated[SUPERFLUID_TABLE] = {title: list(map(_below_Tc, rows)) for title, rows in stated[SUPERFLUID_TABLE].items()}
    return {fluid: {title: _table(rows) for title, rows in stated[fluid].items()} for fluid in FLUIDS}
