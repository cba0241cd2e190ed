"""The real TESPy, fluprodia and CoolProp.Plots, with our fluids."""

import copy
import pickle

import coolplot
import CoolProp
import CoolProp.Plots
import fluprodia
import matplotlib.pyplot as plt
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI as imported_before
from tespy.components import Compressor, SimpleHeatExchanger, Sink, Source
from tespy.connections import Connection
from tespy.networks import Network

import he3_backend as he3
from examples.tespy_loop import solve
from he3_backend import PropsSI
from he3_backend._interface import patching
from he3_backend.tespy import He3Wrapper


@pytest.fixture
def installed():
    he3.install()
    yield
    he3.uninstall()


def _assert_loop_balances(network, T_cold):
    heat = sum(network.get_comp(name).Q.val_SI for name in ("cooler", "evaporator"))
    assert heat + network.get_comp("compressor").P.val_SI == pytest.approx(0, abs=1e-6)
    p_low = PropsSI("P", "T", T_cold, "Q", 1, "He3")
    cooling = PropsSI("H", "T", 9.7, "P", p_low, "He3") - PropsSI("H", "T", 10, "P", 4e5, "He3")
    assert network.get_conn("suction").m.val_SI == pytest.approx(1 / cooling, rel=1e-5)


@pytest.mark.parametrize("T_cold", [2.5, 1.0])
def test_tespy_engine_solves_the_joule_thomson_loop(T_cold):
    network = solve(T_cold)
    _assert_loop_balances(network, T_cold)
    _assert_loop_balances(copy.deepcopy(network), T_cold)


def test_tespy_engine_solves_a_single_phase_mixture():
    compressor, cooler = Compressor("compressor"), SimpleHeatExchanger("cooler")
    inlet, hot = (
        Connection(Source("in"), "out1", compressor, "in1"),
        Connection(compressor, "out1", cooler, "in1"),
    )
    outlet, network = Connection(cooler, "out1", Sink("out"), "in1"), Network(iterinfo=False)
    network.add_conns(inlet, hot, outlet)
    inlet.set_attr(fluid={"He3He4": 1}, fluid_engines={"He3He4": He3Wrapper}, m=1e-3, T=10, p=1e5)
    compressor.set_attr(pr=5, eta_s=0.8)
    cooler.set_attr(pr=1)
    outlet.set_attr(T=6)
    network.solve("design")
    network.assert_convergence()
    rise = PropsSI("H", "T", 6, "P", 5e5, "He3He4") - PropsSI("H", "T", 10, "P", 1e5, "He3He4")
    assert compressor.P.val_SI + cooler.Q.val_SI == pytest.approx(1e-3 * rise, rel=1e-6)


def test_tespy_imported_before_install(installed):
    _assert_loop_balances(solve(2.5, engine=None), 2.5)


def test_tespy_imported_after_install(run_python):
    code = """
import pickle, CoolProp, he3_backend
original = CoolProp.AbstractState
he3_backend.install()
from examples.tespy_loop import solve
from tespy.tools.fluid_properties.wrappers import SerializableAbstractState
from CoolProp.CoolProp import PropsSI
print(solve(1.0, engine=None).status, pickle.loads(pickle.dumps(SerializableAbstractState("HEOS", "Helium"))).name())
he3_backend.uninstall()
print(CoolProp.AbstractState is original, PropsSI is CoolProp.CoolProp.PropsSI, type(PropsSI).__name__ != "function")
"""
    assert run_python(code).split() == ["0", "Helium", "True", "True", "True"]


def test_install_reaches_earlier_imports_and_uninstall_undoes_it():
    call, water, earlier = (
        ("D", "T", 4, "P", 1e5, "Helium3"),
        ("H", "T", 300, "P", 1e5, "Water"),
        CoolProp.AbstractState("HEOS", "Water"),
    )
    expected = imported_before(*water)
    with pytest.raises(ValueError):
        imported_before(*call)
    he3.install()
    he3.install()
    try:
        assert imported_before(*call) == PropsSI(*call)
        assert imported_before(*water) == expected
        assert pickle.loads(pickle.dumps(imported_before)) is imported_before
        assert isinstance(earlier, CoolProp.AbstractState)
        assert isinstance(CoolProp.AbstractState("HEOS", "He3"), CoolProp.AbstractState)
        assert type(CoolProp.AbstractState("HEOS", "Water")) is type(earlier)
    finally:
        he3.uninstall()
    with pytest.raises(ValueError):
        imported_before(*call)
    assert CoolProp.AbstractState is type(earlier)


@pytest.mark.parametrize("kind", ["Ts", "logph"])
def test_fluprodia_draws(installed, kind):
    diagram = fluprodia.FluidPropertyDiagram("Helium3")
    diagram.set_isolines(
        T=np.array([1.0, 2, 5]),
        p=np.array([1e4, 2e5]),
        Q=np.array([0.0, 1]),
        h=np.array([2e4]),
        s=np.array([1e4]),
        vol=np.array([0.1]),
    )
    diagram.calc_isolines()
    figure, axes = plt.subplots()
    diagram.draw_isolines(figure, axes, kind, 0, 4e4, 0.5, 10 if kind == "Ts" else 1e6)
    assert len(axes.lines) >= 5
    isobar = diagram.pressure["isoline_data"][1]
    warm = isobar["T"] > 0.1
    assert isobar["s"][warm] == pytest.approx(PropsSI("S", "T", isobar["T"][warm], "P", 2e5, "He3"), rel=1e-6)
    plt.close(figure)


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("kind", "key"), [("Ts", "Smass"), ("ph", "Hmass")])
def test_coolprop_plots_draws(installed, kind, key):
    plot = CoolProp.Plots.PropertyPlot("Helium3", kind, unit_system="SI")
    plot.calc_isolines(CoolProp.iQ, num=3)
    plot.calc_isolines(CoolProp.iP if kind == "Ts" else CoolProp.iT, num=4)
    plot.draw()
    liquid = plot.isolines[CoolProp.iQ][0]
    drawn = np.flatnonzero(np.isfinite(liquid.x))[5:-5]
    assert len(drawn) > 100
    assert liquid.x[drawn] == pytest.approx(
        PropsSI(key, "T" if kind == "Ts" else "P", liquid.y[drawn], "Q", 0, "He3"), rel=1e-6
    )
    plt.close("all")


def test_fluprodia_chooses_its_own_subcritical_isolines(installed):
    diagram = fluprodia.FluidPropertyDiagram("Helium3")
    diagram.set_isolines_subcritical(T_min=2, T_max=8)
    diagram.calc_isolines()
    liquid = diagram.quality["isoline_data"][0]
    assert liquid["p"][:30] == pytest.approx(PropsSI("P", "T", liquid["T"][:30], "Q", 0, "He3"), rel=1e-6)
    assert liquid["T"][0] < 2


def test_coolplot_draws_with_its_native_mode_off(installed):
    before = coolplot.set_native_mode("off")
    try:
        diagram = coolplot.PropertyDiagram("Helium3", "ph", units="SI")
        diagram.set_lines("T", [1.0, 2.0, 5.0])
        diagram.update_scene()
        diagram.wait()
        lines = [diagram.scene[name] for name in diagram.scene.draw_order() if name.startswith(("iso", "sat"))]
    finally:
        coolplot.set_native_mode(before)
    vapour = [PropsSI("H", "P", np.fmin(line.y, 1e5), "Q", 1, "He3") for line in lines]
    assert len(lines) >= 4
    assert max(np.isclose(line.x, h, rtol=1e-6).sum() for line, h in zip(lines, vapour, strict=True)) > 15


def test_an_installed_state_has_one_triple_point(installed):
    state = CoolProp.AbstractState("HEOS", "Helium3")
    state.update(CoolProp.QT_INPUTS, 0.5, 2)
    readers = state.keyed_output, state.trivial_keyed_output, state.saturated_liquid_keyed_output
    for key, value in ((CoolProp.iT_triple, state.Ttriple()), (CoolProp.iP_triple, state.p_triple())):
        assert {state.get_fluid_constant(0, key), *(read(key) for read in readers)} == {value}
    assert state.p_triple() == PropsSI("P", "T", state.Ttriple(), "Q", 0, "He3")


@pytest.mark.parametrize("fluid", ["Helium3", "He3He4"])
def test_installed_functions_know_our_fluids(installed, fluid):
    CP = CoolProp.CoolProp
    assert CP.AbstractState("HEOS", CP.get_REFPROPname(fluid)).name() == fluid
    assert CP.get_BibTeXKey(fluid, "EOS") == CP.get_fluid_param_string(fluid, "BibTeX-EOS") != ""
    assert CP.saturation_ancillary(fluid, "P", 0, "T", 3.0) == PropsSI("P", "T", 3, "Q", 0, fluid)
    parameters = "aliases_bar CAS_number REFPROPName REFPROPname InChI INCHI_STRING INCHI_Key InChIKey smiles"
    for parameter in [*parameters.split(), "CHEMSPIDER_ID", "ASHRAE34", "formula", "pure", "JSON"]:
        assert type(CP.get_fluid_param_string(fluid, parameter)) is type(CP.get_fluid_param_string("He", parameter))


def test_installed_functions_know_our_names_and_keys(installed):
    CP = CoolProp.CoolProp
    lists = [CP.get_global_param_string(name).split(",") for name in ("FluidsList", "fluids_list")]
    for listed in (*lists, CoolProp.__fluids__):
        assert {"Helium3", "Water"} <= set(listed)
    for spelling in CP.get_global_param_string("parameter_list").split(","):
        key = CP.get_parameter_index(spelling)
        assert CP.get_parameter_index(CP.get_parameter_information(key, "short")) == key
    key = CP.get_parameter_index("Joule_Thomson")
    assert (CP.get_parameter_information(key, "units"), CP.is_trivial_parameter(key)) == ("K/Pa", False)
    assert CP.generate_update_pair(key, 1, CP.iT, 4)[0] == CP.generate_update_pair(CP.iT, 1, CP.iT, 4)[0]
    assert CP.PropsSI("Joule_Thomson", "T", 300, "P", 1e5, "N2") == CP.PropsSI("d(T)/d(P)|H", "T", 300, "P", 1e5, "N2")
    CP.set_reference_stateD("Helium3", 300, 40, 1.0, 2.0)
    try:
        assert CP.PropsSI(["Hmolar", "Smolar"], "T", 300, "Dmolar", 40, "He3") == pytest.approx([1, 2])
    finally:
        CP.set_reference_stateS("Helium3", "DEF")


def test_install_leaves_lazy_modules_alone_and_survives_odd_subclasses(run_python, tmp_path):
    (tmp_path / "sleeper.py").write_text("raise RuntimeError('woken')")
    code = """
import importlib.util, sys, CoolProp, he3_backend
spec = importlib.util.find_spec("sleeper")
spec.loader = importlib.util.LazyLoader(spec.loader)
sys.modules["sleeper"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(sys.modules["sleeper"])
class Proxy:
    def __getattribute__(self, name): raise RuntimeError("woken")
sys.modules["proxy"] = Proxy()
class Slotted(CoolProp.AbstractState):
    __slots__ = ("own",)
he3_backend.install()
print(CoolProp.CoolProp.PropsSI("Tcrit", "He3"))
he3_backend.uninstall()
"""
    assert run_python(code, cwd=tmp_path) == "3.3157\n"


def test_an_interrupted_install_changes_nothing(monkeypatch):
    original = imported_before

    class Interrupting(dict):
        def __setitem__(self, name, value):
            if value is not original:
                raise KeyboardInterrupt

    namespaces, before = patching._namespaces(), dict(vars(CoolProp.CoolProp))
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(patching, "_namespaces", lambda: [*namespaces, Interrupting(PropsSI=original)])
        he3.install()
    assert vars(CoolProp.CoolProp) == before
    he3.install()
    assert "Helium3" in CoolProp.CoolProp.FluidsList()
    he3.uninstall()
