"""The results that unpack as fewer fields than they have."""

import copy
import pickle

import pytest

from he3_backend import Uncertainty, dilution, uncertainty

RESULTS = {
    "uncertainty": (lambda: uncertainty("D", "T", 1.0, "P", 1e5, "Helium3"), ["absolute"]),
    "point": (lambda: dilution.operating_point(5e-4, 1e-5, 5, 0.05, chamber_area=9), ["T_flange", "x_circulated"]),
}


@pytest.mark.parametrize(("make", "extras"), RESULTS.values(), ids=RESULTS)
def test_no_field_is_lost(make, extras):
    result = make()
    fields = {name: getattr(result, name) for name in (*result._fields, *extras)}
    assert result._asdict() == fields
    for twin in (type(result)(**fields), pickle.loads(pickle.dumps(result)), copy.copy(result)):
        assert twin._asdict() == fields
    for name in fields:
        assert result._replace(**{name: 7.0})._asdict() == fields | {name: 7.0}
        assert result.__replace__(**{name: 7.0})._asdict() == fields | {name: 7.0}
    with pytest.raises((TypeError, ValueError), match="misspelt"):
        result._replace(misspelt=1.0)


def test_they_still_unpack_and_are_made_as_before():
    assert tuple(Uncertainty(0.1, "theory", 2.0)) == (0.1, "theory")
    for point in (dilution.OperatingPoint(1, 2, 3, 4, 5), dilution.OperatingPoint._make(range(1, 6))):
        assert (tuple(point), point.T_flange) == ((1, 2, 3, 4, 5), None)
