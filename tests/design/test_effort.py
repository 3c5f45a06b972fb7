"""The warning that a slow search is ahead."""

import inspect
import warnings

import pytest

import gracelib as gl
from gracelib._design.search import effort

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.slow
@pytest.mark.parametrize(
    "request_",
    [
        {"cutoff": 0.615, "stopband": 0.626, "attenuation_db": 40},
        {"cutoff": 0.588, "rolloff_db": 586, "attenuation_db": 24},
    ],
    ids=["stopband", "rolloff"],
)
def test_a_slow_search_names_a_quick_call(request_):
    with pytest.raises(UserWarning, match="add ripple=1e-12"):
        gl.design(**request_)
    assert gl.design(**request_, ripple=1e-12).cut


@pytest.mark.slow
def test_a_shallow_stop_band_is_sent_to_the_other_form():
    request = {"stopband": 0.202, "attenuation_db": 12}
    with pytest.raises(UserWarning, match="give passband, droop_db and stopband"):
        gl.design(0.2, **request)
    assert gl.design(passband=0.2, droop_db=3, **request).cut


def test_a_sharp_edge_that_is_quick_gets_no_warning():
    assert not gl.design(21_000, stopband=22_000, attenuation_db=80, fs=48_000).cut


@pytest.mark.parametrize("options", [{}, {"ripple": 1e-12}])
def test_it_warns_once_at_the_callers_line_and_goes_on(options, monkeypatch):
    request = {"stopband": 0.22, "attenuation_db": 12} | options
    unwarned = gl.design(0.2, **request)
    monkeypatch.setattr(effort, "_LONG", 0)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result, line = gl.design(0.2, **request), inspect.currentframe().f_lineno
    assert [(w.filename, w.lineno) for w in caught] == [(__file__, line)]
    assert (result.taps == unwarned.taps).all()
