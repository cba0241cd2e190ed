"""Numbers as users pass them: with units, in other containers, rounded."""

from collections import UserList, deque
from decimal import Decimal
from fractions import Fraction

import CoolProp.CoolProp as CP
import dask.array
import numpy as np
import pandas as pd
import pint
import pint_pandas
import pytest
import xarray as xr

import he3_backend as he3
from he3_backend import PT_INPUTS, AbstractState, PropsSI, dilution, he3pak, plots

u = pint.UnitRegistry()
FLUIDS = ["Helium3", "He3He4", "GIBBONS::Helium3", "Helium4", "Nitrogen"]


class Shedding(np.ndarray):
    """Like unyt's quantities, which become floats without a word."""

    units = u.mK


WITH_UNITS = [300 * u.mK, np.array(300.0).view(Shedding)]


def state_of(fluid):
    backend, _, name = fluid.rpartition("::")
    return AbstractState(backend or "HEOS", name)


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("T", WITH_UNITS)
def test_units_are_refused_naming_the_si_unit(fluid, T):
    state = state_of(fluid)
    objects = np.empty(1, object)
    objects[0] = T
    for call in (
        *(lambda T=form: PropsSI("D", "T", T, "P", 1e5, fluid) for form in (T, [T, 4], [[T]], objects)),
        lambda: PropsSI("D", "P", 1e5, "T|gas", np.array([4.0, 5.0]) * u.K, fluid),
        lambda: he3.PhaseSI("T", T, "P", 1e5, fluid),
        lambda: he3.PropsSImulti(["D"], "T", [T], "P", [1e5], "HEOS", [fluid], [1]),
        lambda: he3.set_reference_state(fluid, T, 1, 0, 0),
        lambda: state.update(PT_INPUTS, 1e5, T),
        lambda: state.update_nogil(PT_INPUTS, 1e5, T),
        lambda: state.update_with_guesses(PT_INPUTS, 1e5, T, he3.GuessesStructure()),
        lambda: state.update_QT_pure_superanc(0, T),
        lambda: state.melting_line(he3.iP, he3.iT, T),
        lambda: state.saturation_ancillary(he3.iP, 0, he3.iT, T),
    ):
        with pytest.raises(TypeError, match="plain number in K"):
            call()


@pytest.mark.parametrize(
    "call",
    [
        lambda p: he3.compare("D", "T", 4, "P", p),
        lambda p: he3pak.He3Density(p, 4),
        lambda p: he3pak.He3SaturatedTemperature(p),
        lambda p: plots.ts_diagram(pressures=[p]),
        lambda p: plots.property_plot("D", "T", [4, 5], "P", p),
        lambda p: state_of("He3").melting_temperatures(p),
    ],
)
def test_front_ends_refuse_units(call):
    with pytest.raises(he3.InputError, match="in Pa"):
        call(1 * u.bar)


def test_a_percentage_is_a_fraction():
    assert PropsSI("H", "T", 2, "Q", 50 * u.percent, "He3") == PropsSI("H", "T", 2, "Q", 0.5, "He3")
    with pytest.raises(he3.InputError, match="units"):
        state_of("He3&He4").set_mole_fractions([0.5 * u.mol, 0.5 * u.mol])


@pytest.mark.parametrize(
    "T",
    [
        *("4", b"4", Decimal(4), Fraction(4), np.float32(4), np.uint8(4), np.array(4), 4 * u.dimensionless),
        pd.DataFrame({"name": ["a", "b"], "T": [4, 4.0]}).values[:, 1],
        *(pd.Series([4, 4], dtype=kind) for kind in (object, "Int64", "Float64", "category")),
        *(pd.Index([4, 4]), [Decimal(4), Fraction(4)], memoryview(np.array([4.0, 4.0]))),
    ],
    ids=lambda T: type(T).__name__,
)
def test_whatever_coolprop_takes_we_take(T):
    expected = CP.PropsSI("D", "T", T, "P", 1e5, "Helium")
    assert np.array_equal(PropsSI("D", "T", T, "P", "1e5", "Helium"), expected)
    plain = np.full(np.shape(expected), 4.0)
    assert np.array_equal(PropsSI("D", "T", T, "P", 1e5, "He3"), PropsSI("D", "T", plain, "P", 1e5, "He3"))


@pytest.mark.parametrize("fluid", FLUIDS[:4])
@pytest.mark.parametrize("T", [10, np.int32(10), np.float32(10), Decimal(10), np.array(10.0)], ids=type)
def test_update_takes_any_kind_of_number(fluid, T):
    state = state_of(fluid)
    state.update(PT_INPUTS, 200_000, T)
    assert state.rhomass() == PropsSI("D", "T", 10.0, "P", 2e5, fluid)


@pytest.mark.parametrize("fractions", [(0.333333, 0.666666), (0.33333, 0.66666), (0.333336, 0.666672)])
def test_rounded_fractions_are_normalised(fractions):
    state = state_of("He3&He4")
    state.set_mole_fractions(fractions)
    assert state.get_mole_fractions() == pytest.approx([1 / 3, 2 / 3], rel=1e-12)
    assert PropsSI("M", "He3[{}]&He4[{}]".format(*fractions)) == pytest.approx(state.molar_mass(), rel=1e-12)
    with pytest.raises(he3.InputError, match="sum to one"):
        state.set_mass_fractions([0.3333, 0.6666])


T_GRID = xr.DataArray([[0.1, 0.2], [0.3, 0.4]], coords={"row": [1, 2], "column": [5, 6]})
P_GRID = 1e6 * T_GRID


@pytest.mark.parametrize(
    ("T", "p", "advice"),
    [
        (T_GRID, P_GRID.T, "xarray.broadcast"),
        (T_GRID[:, 0], P_GRID[0], "xarray.broadcast"),
        (T_GRID, P_GRID[:, 0], "xarray.broadcast"),
        (T_GRID, P_GRID[::-1], "reindex_like"),
        (T_GRID.to_pandas(), P_GRID.to_pandas().T, "reindex_like"),
        (T_GRID[0].to_pandas(), P_GRID[0].to_pandas()[::-1], "reindex_like"),
    ],
)
def test_labelled_inputs_that_position_would_pair_wrongly_are_refused(T, p, advice):
    for call in (
        lambda: PropsSI("D", "T", T, "P", p, "He3"),
        lambda: PropsSI("D", "T", T, "P", 1e5, "He3&He4", x=p / 1e6),
        lambda: he3.compare("D", "T", T, "P", p),
        lambda: dilution.solubility(T, p),
    ):
        with pytest.raises(he3.InputError, match=advice):
            call()


@pytest.mark.parametrize("p", [P_GRID, P_GRID[0], P_GRID[0, 0], xr.broadcast(T_GRID, P_GRID.T)[1]])
def test_labelled_inputs_that_are_aligned_give_the_grid_of_their_labels(p):
    by_label = p.broadcast_like(T_GRID).transpose(*T_GRID.dims).values
    assert np.array_equal(
        PropsSI("D", "T", T_GRID, "P", p, "He3"), PropsSI("D", "T", T_GRID.values, "P", by_label, "He3")
    )


def pint_column(values, unit):
    return pd.Series(pint_pandas.PintArray(values, unit))


CONTAINERS = {
    "DataArray": lambda values, unit: xr.DataArray(u.Quantity(values, unit)),
    "labelled DataArray": lambda values, unit: xr.DataArray(u.Quantity(values, unit), attrs={"units": "Pa"}),
    "scalar DataArray": lambda values, unit: xr.DataArray(u.Quantity(values, unit))[0],
    "Variable": lambda values, unit: xr.Variable("row", u.Quantity(values, unit)),
    "chunked DataArray": lambda values, unit: xr.DataArray(u.Quantity(dask.array.from_array(values), unit)),
    "Dask array": lambda values, unit: dask.array.from_array(values).map_blocks(
        lambda block: u.Quantity(block, unit), meta=u.Quantity(values[:0], unit)
    ),
    "PintArray": lambda values, unit: pint_column(values, unit).array,
    "Series": pint_column,
    "Index": lambda values, unit: pd.Index(pint_column(values, unit)),
    "DataFrame": lambda values, unit: pd.DataFrame({"a": values, "b": pint_column(values, unit)}),
    "list of DataArrays": lambda values, unit: [xr.DataArray(u.Quantity(values, unit))],
    "UserList": lambda values, unit: UserList([u.Quantity(values, unit)]),
    "deque": lambda values, unit: deque([u.Quantity(values, unit)]),
}


@pytest.mark.parametrize("wrap", CONTAINERS.values(), ids=CONTAINERS)
def test_units_inside_a_container_are_refused(wrap):
    p, out, status = wrap(np.array([1.0, 2.0]), "bar"), np.empty((2, 0)), np.empty(2, np.int32)
    for call in (
        lambda: PropsSI("D", "T", 300, "P", p, "Helium3"),
        lambda: PropsSI("D", "T", 300, "P", p, "Nitrogen"),
        lambda: he3.thermometry.its90(p),
        lambda: he3pak.He3Density(p, 300),
        lambda: AbstractState("HEOS", "Helium3").fast_evaluate(PT_INPUTS, p, np.ones(2), [], out, status),
        lambda: AbstractState("HEOS", "Helium3").fast_evaluate(he3.DmassP_INPUTS, np.ones(2), p, [], out, status),
    ):
        with pytest.raises(he3.InputError, match=r"P carries units \(bar\). Give a plain number in Pa"):
            call()


@pytest.mark.filterwarnings("ignore:The unit of the quantity is stripped")
def test_a_share_inside_a_container_is_never_misread():
    shares = np.array([0.25, 0.5])
    plain = PropsSI("D", "T", 2, "Q", shares, "Helium3").tolist()
    assert PropsSI("D", "T", 2, "Q", CONTAINERS["DataArray"](shares, ""), "Helium3").tolist() == plain
    with pytest.raises(he3.InputError, match="percent"):
        PropsSI("D", "T", 2, "Q", CONTAINERS["DataArray"](shares, "percent"), "Helium3")


def test_a_mask_does_not_hide_units():
    with pytest.raises(he3.InputError, match="units"):
        PropsSI("D", "T", np.ma.masked_array(np.array([300.0]).view(Shedding)), "P", 1e5, "Helium3")


def test_a_column_that_is_named_unit_is_no_unit():
    for labelled in (pd.Series({"unit": 4.0}), xr.DataArray([4.0], dims="unit")):
        assert PropsSI("T", "T", labelled, "P", 1e5, "Helium3").tolist() == [4]
    assert PropsSI("T", "T", pd.DataFrame({"unit": [4.0], "units": [5.0]}), "P", 1e5, "Helium3").tolist() == [[4, 5]]
