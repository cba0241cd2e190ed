"""`PropsSI(..., errors="nan")`: alone, through xarray, and on a Dask cluster."""

import math

import dask.array
import numpy as np
import pint
import pytest
import xarray as xr
from dask.distributed import Client, LocalCluster

import he3_backend as he3
from he3_backend import PropsSI

FLUIDS = ["Helium3", "Helium4", "He3He4", "FULL::Helium3", "HUANG::Helium3", "Nitrogen", "INCOMP::Water"]


@pytest.mark.parametrize("fluid", FLUIDS)
@pytest.mark.parametrize("gap", [-1.0, math.nan, 1e-9])
def test_a_state_with_no_answer_is_nan(fluid, gap):
    def density(T):
        return PropsSI("D", "T", T, "P", 1e5, fluid, errors="nan")

    answer = PropsSI("D", "T", 300, "P", 1e5, fluid)
    assert (density(300), type(density(300)), type(density(gap))) == (answer, float, float)
    assert math.isnan(density(gap))
    np.testing.assert_allclose(density([gap, 300]), [math.nan, answer], rtol=1e-12)
    assert np.isnan(density([gap, gap])).tolist() == [True, True]
    with pytest.raises(ValueError):
        PropsSI("D", "T", [gap, gap], "P", 1e5, fluid)


def test_so_is_an_ambiguous_state_a_missing_output_and_an_impossible_composition():
    boiling = PropsSI("P", "T", 2, "Q", 0, "Helium3")
    assert math.isnan(PropsSI("D", "T", 2, "P", boiling, "Helium3", errors="nan"))
    assert np.isnan(PropsSI(["C", "D"], "T", 2, "Q", 0.5, "Helium3", errors="nan")).tolist() == [True, False]
    for x in ([math.nan, 2.0], [0.5, 2.0]):
        values = PropsSI("D", "T", 10, "P", 1e5, "Helium3&Helium4", x=x, errors="nan")
        assert np.isnan(values).tolist() == [x[0] != 0.5, True]


@pytest.mark.parametrize("fluid", ["Helium3", "Nitrogen"])
@pytest.mark.parametrize("shape", [(), (0,), (1,), (3,), (1, 1), (2, 3)])
@pytest.mark.parametrize("T", [300.0, -1.0])
def test_the_shape_does_not_depend_on_the_gaps(fluid, shape, T):
    for output, last_axis in (("D", ()), (["D", "C"], (2,)), (["D"], () if shape else (1,))):
        values = PropsSI(output, "T", np.full(shape, T), "P", 1e5, fluid, errors="nan")
        assert np.shape(values) == shape + last_axis
        assert np.all(np.isnan(values) == (T < 0))


@pytest.mark.parametrize("fluid", ["Helium3", "Helium4", "Nitrogen"])
@pytest.mark.parametrize("T", [300.0, -1.0, [-1.0, -1.0]])
@pytest.mark.parametrize(
    "mistake",
    [
        *({"output": key} for key in ("Dmas", ["D", "Dmas"], "d(Hmas)/d(T)|P", "d(H)/d(T)")),
        *({"name": name} for name in ("Pressure", "P|liqiud", "viscosity", "T")),
        *({"fluid": name} for name in ("Helum3", "Nitrogn", "HOES::Nitrogen", "HOES::Helium3", "Nitrogen&Argon")),
        *({"p": [1e5] * 3, "T": [1.0, 2.0]}, {"p": pint.Quantity(1, "bar")}, {"x": 0.5}, {"errors": "ignore"}),
    ],
    ids=str,
)
def test_a_mistake_in_the_call_still_raises(fluid, T, mistake):
    def call(output="D", T=T, name="P", p=1e5, fluid=fluid, x=None, errors="nan"):
        return PropsSI(output, "T", T, name, p, fluid, x=x, errors=errors)

    with pytest.raises(ValueError):
        call(**mistake)


def test_a_chunk_of_gaps_does_not_end_a_job_on_a_cluster():
    T = np.array([0.1, 0.2, 4.0, 0.3, 10.0, 20.0])  # at 5 MPa the first chunk is all solid
    expected = [PropsSI("D", "T", each, "P", 5e6, "Helium3") if each > 1 else math.nan for each in T]
    chunks = dask.array.from_array(T, chunks=2)
    labelled = xr.DataArray(chunks, coords={"T": T})

    def on_workers(T, **keywords):  # a local function travels by value, so the workers need not find this file
        return he3.PropsSI(keywords.pop("key", "D"), "T", T, "P", 5e6, "Helium3", **keywords)

    with (
        LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster,
        Client(cluster),
    ):
        np.testing.assert_allclose(chunks.map_blocks(on_workers, errors="nan", dtype=float).compute(), expected)
        result = xr.apply_ufunc(on_workers, labelled, kwargs={"errors": "nan"}, dask="parallelized").compute()
        np.testing.assert_allclose(result, expected)
        assert float(result.mean()) == pytest.approx(np.nanmean(expected))
        with pytest.raises(he3.OutOfRangeError):
            chunks.map_blocks(on_workers, dtype=float).compute()
        with pytest.raises(he3.InputError, match="Dmas"):
            chunks.map_blocks(on_workers, key="Dmas", errors="nan", dtype=float).compute()
