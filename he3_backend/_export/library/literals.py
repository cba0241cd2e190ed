"""Python's values as C's."""

import json
from collections.abc import Iterable, Mapping
from typing import Any


def literal(value: Any) -> str:
    """A tuple becomes a struct or an array."""
    if isinstance(value, tuple):
        return "{" + ", ".join(map(literal, value)) + "}"
    return json.dumps(value) if isinstance(value, str | float) else str(int(value))


def array(row_type: str, name: str, rows: Iterable[Any]) -> str:
    return f"static const {row_type} {name}[] = {{\n" + "".join(f"    {literal(row)},\n" for row in rows) + "};\n"


def definitions(values: Mapping[str, Any]) -> str:
    return "".join(f"#define {name} {literal(value)}\n" for name, value in values.items())
