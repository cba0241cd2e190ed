"""Writes the C tables of refusals, from the one table in `_backends/wording/`."""

from collections.abc import Sequence

from he3_backend._backends.entries import entries
from he3_backend._backends.wording.table import IN_EQUILIBRIUM, REFUSALS
from he3_backend._backends.wording.texts import Reader, input_in_words, template
from he3_backend._export.library.literals import array, definitions
from he3_backend._kernel.codes import INPUTS

_READERS: Sequence[Reader] = ("code", "page")


def wording_tables(keys: Sequence[str]) -> str:
    """Write each distinct template once, and for each reader a table of their places by model and by cause."""
    places, tables = {"": 0}, []
    for reader in _READERS:
        rows = []
        for model in entries():
            texts = (template(cause, model, reader) if cause in REFUSALS else "" for cause in range(max(REFUSALS) + 1))
            rows.append(tuple(places.setdefault(text, len(places)) for text in texts))
        tables.append(array("Wording", f"WORDING_FOR_{reader.upper()}", rows))
    return "\n".join(
        [
            definitions({"LONGEST_TEMPLATE": max(map(len, places)) + 1}),
            f"typedef short Wording[{max(REFUSALS) + 1}];\n",
            array("char *const", "TEMPLATES", places),
            tables[0],
            f"#ifdef __wasm__\n{tables[1]}#endif\n",
            array("char *const", "INPUTS_IN_WORDS", map(input_in_words, INPUTS)),
            array("Named", "IN_EQUILIBRIUM", ((text, keys.index(key)) for key, text in IN_EQUILIBRIUM.items())),
        ]
    )
