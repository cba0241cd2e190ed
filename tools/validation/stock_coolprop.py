"""Asks stock CoolProp, in a process that never imports he3_backend: python stock_coolprop.py FLUID.json < in > out."""

import json
import sys
from typing import Any

import CoolProp.CoolProp as CP


def _answer(state: Any, keys: list[str], first: str, a: float, second: str, b: float) -> list[float] | str:
    try:
        state.update(*CP.generate_update_pair(CP.get_parameter_index(first), a, CP.get_parameter_index(second), b))
        return [
            state.melting_line(CP.iP, CP.iT, state.T())
            if key == "melting"
            else state.keyed_output(CP.get_parameter_index(key))
            for key in keys
        ]
    except ValueError as error:
        state.unspecify_phase()  # a failed flash can leave one imposed
        return str(error)


def main() -> None:
    with open(sys.argv[1], encoding="utf-8") as file:
        CP.add_fluids_as_JSON("HEOS", file.read())
    state = CP.AbstractState("HEOS", "Helium3")
    answers = [
        [_answer(state, keys, first, a, second, b) for a, b in zip(first_values, second_values, strict=True)]
        for keys, first, first_values, second, second_values in json.load(sys.stdin)
    ]
    assert "he3_backend" not in sys.modules
    json.dump(answers, sys.stdout)


if __name__ == "__main__":
    main()
