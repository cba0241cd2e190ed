"""CoolProp's settings, which the manual says that our fluids ignore."""

import json
import re

import CoolProp.CoolProp as CP

from tools.validation.pages import DOCS

RESULTS = """
import he3_backend as he3
for fluid in ("Helium3", "Helium4", "He3He4", "FULL::Helium3"):
    for inputs in (("T", [0.5, 3.0, 300, 1e-5], "P", 5e6), ("T", [1, 3, 5], "Q", 0.3), ("P", 1e5, "H", [1e4, 1e5])):
        print(he3.PropsSI(["D", "H", "S", "V", "gas_constant"], *inputs, fluid, errors="nan").tolist())
state = he3.AbstractState("BICUBIC&HEOS", "He3He4")
state.build_phase_envelope()
print(state.get_phase_envelope_data().p)
blend = he3.AbstractState("HEOS", "Nitrogen&Argon")
blend.set_mole_fractions([0.5, 0.5])
print(blend.gas_constant())
"""


def changed(value):
    return not value if isinstance(value, bool) else value + 1 if isinstance(value, int | float) else value or "/none"


def test_no_setting_moves_a_result_of_our_fluids(run_python, capsys):
    settings = {name: changed(value) for name, value in json.loads(CP.get_config_as_json_string()).items()}
    exec(RESULTS, {})
    *ours, coolprops = capsys.readouterr().out.splitlines()
    change = f"import CoolProp.CoolProp as CP; CP.set_config_as_json_string({json.dumps(settings)!r})"
    *ours_then, coolprops_then = run_python(change + RESULTS).splitlines()
    assert ours_then == ours and coolprops_then != coolprops


def test_the_settings_that_the_manual_names_exist():
    section = (DOCS / "reference/differences.md").read_text(encoding="utf-8").partition("## CoolProp's configuration")
    named = set(re.findall(r"`([A-Z0-9]+_[A-Z0-9_]+)`", section[2]))
    assert named and named <= set(CP.configuration_keys.__members__)
