"""`AbstractState` as a plain class, the registry, and the docstrings."""

import doctest
import inspect
import json
import shutil

import CoolProp
import matplotlib.pyplot as plt
import pytest

import he3_backend as he3
from he3_backend import PT_INPUTS, AbstractState, PropsSI, dilution, he3pak, hepak, plots, tespy, thermometry
from he3_backend._cli.main import main
from he3_backend._definitions import FLUIDS_DIRECTORY, read_definition
from he3_backend._loader.handle import Handle
from he3_backend._vocabulary.coolprop_constants import native
from he3_backend._vocabulary.keys import STATE_KEYS
from tools.validation.pages import DOCS, key_tables, model_table

METHODS = {name: method for name, method in vars(AbstractState).items() if name[0] != "_"}
PUBLIC = [
    member
    for module in (he3, dilution, he3pak, hepak, plots, tespy, thermometry)
    for member in (getattr(module, name) for name in module.__all__)
    if inspect.isfunction(member) or (inspect.isclass(member) and not issubclass(member, Exception))
]


def test_every_method_is_declared_typed_and_described():
    assert {name for name in dir(CoolProp.AbstractState) if name[0] != "_"} <= set(METHODS)
    for name, method in METHODS.items():
        signature = inspect.signature(method)
        assert method.__doc__ and signature.return_annotation is not signature.empty, name
        if len(signature.parameters) > 1 and "CoolProp's fluids only" not in method.__doc__:
            assert ">>>" in method.__doc__, name
    assert type(AbstractState("HEOS", "Helium3")) is type(AbstractState("HEOS", "Water")) is AbstractState


@pytest.mark.parametrize("member", PUBLIC, ids=lambda member: member.__name__)
def test_docstrings_name_the_arguments_and_their_examples_run(member):
    if inspect.isfunction(member):
        arguments = [name for name, p in inspect.signature(member).parameters.items() if name != "arguments"]
        assert [name for name in arguments if name not in member.__doc__] == []
    names = {name: getattr(he3.CoolProp, name) for name in he3.CoolProp.__all__} | {member.__name__: member}
    runner = doctest.DocTestRunner()
    for test in doctest.DocTestFinder().find(member, globs=names):
        runner.run(test)
    plt.close("all")
    assert (runner.failures, runner.tries > 0) == (0, True)


def test_each_getter_of_a_coolprop_fluid_is_coolprops():
    ours, theirs = AbstractState("HEOS", "Nitrogen"), CoolProp.AbstractState("HEOS", "Nitrogen")
    getters = [name for name, method in METHODS.items() if method.__annotations__ == {"return": float}]
    compared = 0
    for state in (ours, theirs):
        state.update(PT_INPUTS, 1e6, 200)
    for name in set(getters) & set(dir(theirs)):
        try:
            expected = getattr(theirs, name)()
        except ValueError:
            continue
        assert getattr(ours, name)() == pytest.approx(expected, rel=0, abs=0, nan_ok=True), name
        compared += 1
    assert compared > 90


@pytest.mark.parametrize("fluid", ["Water", "Helium3"])
def test_a_subclass_can_call_the_installed_class_by_name(fluid):
    class Earlier(CoolProp.AbstractState):
        def update(self, *inputs):
            super().T()
            CoolProp.AbstractState.update(self, *inputs)

    he3.install()
    try:

        class Later(CoolProp.AbstractState):
            def update(self, *inputs):
                CoolProp.AbstractState.update(self, *inputs)

        for state in (Later("HEOS", fluid), Earlier("HEOS", "Water"), CoolProp.AbstractState("HEOS", fluid)):
            state.update(PT_INPUTS, 1e5, 300)
            assert CoolProp.AbstractState.T(state) == 300
    finally:
        he3.uninstall()


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4", "Water"])
def test_no_name_of_a_subclass_collides_with_ours(fluid):
    class Mine(AbstractState):
        def __init__(self, *_):
            self._molar_mass, self._fluid, self._state, self._results, self.__state = 3.016, "x", None, [], 1

        def _value(self): ...
        def _load(self): ...
        def T(self): ...

    state = Mine("HEOS", fluid)
    state.update(PT_INPUTS, 1e5, 300)
    assert (state.rhomass(), state.keyed_output(he3.iT)) == (PropsSI("D", "T", 300, "P", 1e5, fluid), 300)
    assert vars(AbstractState("HEOS", fluid)) == {}
    assert [name for name in dir(AbstractState) if name[0] == "_" and "__" not in name] == []


@pytest.mark.parametrize("fluid", ["Helium3", "Water"])
def test_update_nogil_takes_coolprops_keywords(fluid):
    state = AbstractState("HEOS", fluid)
    state.update_nogil(input_pair=PT_INPUTS, value1=1e5, value2=300)
    assert state.T() == 300


def test_a_star_import_brings_coolprops_names_and_our_functions():
    theirs, ours = {}, {}
    exec("from CoolProp.CoolProp import *", theirs)
    exec("from he3_backend.CoolProp import *", ours)
    assert set(theirs) <= set(ours)
    assert (ours["PT_INPUTS"], ours["PropsSI"]) == (theirs["PT_INPUTS"], PropsSI)


def test_one_json_file_adds_a_model(run_python, tmp_path):
    shutil.copytree(FLUIDS_DIRECTORY, tmp_path / "fluids")
    helium3 = read_definition("helium3")
    model = {**helium3["model"], "backend": "HEAVY", "aliases": [], "summary": "Twice the mass"}
    heavy = {**helium3, "model": model, "molar_mass_kg_mol": 2 * helium3["molar_mass_kg_mol"]}
    (tmp_path / "fluids" / "heavy.json").write_text(json.dumps(heavy))
    code = f"""
import pathlib, he3_backend._cli.main
he3_backend._definitions.FLUIDS_DIRECTORY = pathlib.Path({str(tmp_path / "fluids")!r})
print(he3_backend.PropsSI("D", "T", 4, "P", 1e5, "HEAVY::He3"))
he3_backend._cli.main.main(["models", "--json"])
"""
    density, listing = run_python(code).split("\n", 1)
    assert float(density) == pytest.approx(2 * PropsSI("D", "T", 4, "P", 1e5, "He3"))
    (row,) = (row for row in json.loads(listing) if row["fluid"] == "HEAVY::Helium3")
    assert (row["model"], row["range"]) == ("Twice the mass", "0.005-1500 K, to 200 MPa")


def test_the_docs_list_the_models_of_the_fluid_files():
    assert "\n".join(model_table()) in (DOCS / "reference/fluids.md").read_text(encoding="utf-8")


def test_the_docs_list_the_keys_of_the_kernel():
    page = (DOCS / "reference/keys.md").read_text(encoding="utf-8")
    assert all("\n".join(lines) in page for lines in key_tables().values())
    assert [key for key in STATE_KEYS if f"`{key}`" not in page] == []


def test_tables_and_comparisons_flash_each_state_once(monkeypatch, capsys):
    flashed, flasher, tabulate, props = [], Handle.flasher, Handle.tabulate, native().PropsSI

    def counting(function, name):
        return lambda *arguments: (
            (flashed.append(name) if isinstance(arguments[0], float) or len(arguments) > 2 else None)
            or function(*arguments)
        )

    def counting_rows(handle, pair, a, *others):
        flashed.extend(len(a) * ["ours"])
        return tabulate(handle, pair, a, *others)

    monkeypatch.setattr(Handle, "flasher", lambda *arguments: counting(flasher(*arguments), "ours"))
    monkeypatch.setattr(Handle, "tabulate", counting_rows)
    monkeypatch.setattr(native(), "PropsSI", counting(props, "CoolProp"))
    main(["table", "T=1:6:3", "P=100bar"])
    main(["table", "T=10:20:2", "P=1bar", "--fluid", "Helium4"])
    assert flashed == 6 * ["ours"]  # the solid at 1 K is tried again, for its reason
    flashed.clear()
    he3.compare(["D", "C", "Phase", "Joule_Thomson"], "T", 10, "P", 1e5)
    assert flashed == ["ours", "ours", "CoolProp"]
