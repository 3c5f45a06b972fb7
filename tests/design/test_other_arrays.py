"""Arrays of Astropy, Dask, pandas, Pint, Polars and xarray: masks, units and axes."""

import tracemalloc

import dask.array as da
import numpy as np
import pandas as pd
import pint
import polars as pl
import pytest
import xarray as xr
from astropy import units as u
from astropy.nddata import NDDataArray
from astropy.table import Column, MaskedColumn
from astropy.utils.masked import Masked

import gracelib as gl
from gracelib.display import confirm, confirm_close

pytestmark = pytest.mark.filterwarnings("error")
LOWPASS = gl.design(40, stopband=60, fs=360)
PINT = pint.UnitRegistry()
SPIKED = np.where(np.arange(300) == 150, 1e6, 1.0)


def dask_masked(v, hidden):
    return da.ma.masked_array(da.from_array(v, 64), hidden)


class Variable:
    """Like netCDF4's: no array itself, but `__array__` returns a masked one."""

    def __init__(self, values, hidden):
        self.stored = np.ma.array(values, mask=hidden)

    def __array__(self, dtype=None, copy=None):
        return self.stored


MASKS = {
    "netCDF": Variable,
    "astropy nddata": lambda v, hidden: NDDataArray(v, mask=hidden),
    "astropy": Masked,
    "astropy quantity": lambda v, hidden: Masked(v * u.V, hidden),
    "astropy column": lambda v, hidden: MaskedColumn(v, mask=hidden),
    "astropy items": lambda v, hidden: list(Masked(v, hidden)),
    "dask": dask_masked,
    "dask in xarray": lambda v, hidden: xr.DataArray(dask_masked(v, hidden)),
    "numpy in pint": lambda v, hidden: PINT.Quantity(np.ma.array(v, mask=hidden), "V"),
    "dask in pint": lambda v, hidden: PINT.Quantity(dask_masked(v, hidden), "V"),
    "polars": lambda v, hidden: pl.Series(v).set(pl.Series(hidden), None),
    "pandas": lambda v, hidden: pd.Series(v, dtype="Float64").mask(hidden),
}


@pytest.mark.parametrize("nested", [False, True])
@pytest.mark.parametrize("kind", MASKS)
def test_every_mask_is_treated_as_numpys(kind, nested):
    def wrapped(hidden):
        x = MASKS[kind](SPIKED, hidden)
        return [(x,)] if nested else x

    with pytest.raises(ValueError, match=r"1 NaN or infinite or masked.*150\]"):
        LOWPASS.apply(wrapped(SPIKED > 9))
    y = LOWPASS.apply(wrapped(SPIKED > 9), nan_policy="propagate")
    near = abs(np.arange(300) - 150) <= LOWPASS.delay
    assert type(y) is np.ndarray
    np.testing.assert_allclose(y.ravel(), np.where(near, np.nan, 1), atol=1e-13)
    assert (LOWPASS.apply(wrapped(SPIKED < 0)).ravel() == LOWPASS.apply(SPIKED)).all()


@pytest.mark.parametrize("mask", [Masked, dask_masked, Variable])
def test_a_masked_frequency_is_refused(mask):
    with pytest.raises(ValueError, match="f has masked"):
        LOWPASS.response(mask(SPIKED, SPIKED > 9))


@pytest.mark.parametrize("fs", [np.ma.array(360, mask=True), Masked(360, True)])
def test_a_masked_number_is_refused(fs):
    with pytest.raises(TypeError, match="fs must be a real number"):
        gl.design(40, fs=fs)


@pytest.mark.parametrize(
    "f",
    [
        [0.01, 0.1] * u.kHz,
        [0.01 * u.kHz, 0.1 * u.kHz],
        Column([0.01, 0.1], unit="kHz"),
        NDDataArray(np.array([0.01, 0.1]), unit="kHz"),
        [0.01, 0.1] * PINT.kHz,
        [0.01 * PINT.kHz, 0.1 * PINT.kHz],
        xr.DataArray([0.01, 0.1] * PINT.kHz),
    ],
    ids=[
        "astropy",
        "astropy list",
        "column",
        "nddata",
        "pint",
        "pint list",
        "pint in xarray",
    ],
)
def test_a_frequencys_unit_is_warned_of_at_the_callers_line(f):
    with pytest.warns(UserWarning, match="unit of f, kHz, is ignored") as caught:
        gains = LOWPASS.response(f), gl.frequency_response(LOWPASS.taps, f, fs=360)
    assert [warning.filename for warning in caught] == [__file__, __file__]
    assert (np.array(gains) == LOWPASS.response([0.01, 0.1])).all()


@pytest.mark.parametrize(
    "f",
    [
        u.Quantity([10, 40]),
        PINT.Quantity([10, 40]),
        Column([10, 40]),
        pd.Series([10, 40], index=["unit", "m_as"]),
    ],
    ids=["astropy", "pint", "column", "labels"],
)
def test_a_pure_number_is_not(f):
    assert (LOWPASS.response(f) == LOWPASS.response([10, 40])).all()


@pytest.mark.parametrize("hertz", [u.Hz, PINT.Hz], ids=["astropy", "pint"])
@pytest.mark.parametrize(
    ("request_", "name"),
    [
        ({"cutoff": 40}, "fs"),
        ({"cutoff": 40}, "attenuation_db"),
        ({"cutoff": 40}, "cutoff_db"),
        ({"cutoff": 40}, "rolloff_db"),
        ({"cutoff": 40}, "ripple"),
        ({"passband": 40}, "droop_db"),
    ],
)
def test_a_quantity_is_no_argument_of_design(request_, name, hertz):
    with pytest.raises(TypeError, match=f"{name} must be given without a unit.* Hz;"):
        gl.design(**{"fs": 360} | request_ | {name: 3 * hertz})


@pytest.mark.parametrize("hertz", [u.Hz, PINT.Hz], ids=["astropy", "pint"])
def test_nor_is_it_a_sampling_rate(hertz):
    with pytest.raises(TypeError, match="fs must be given without a unit"):
        gl.frequency_response(LOWPASS.taps, 10, fs=360 * hertz)


CHANNELS = np.sin(2 * np.pi * 100 / 360 * np.arange(500))[:, None] * np.ones(128)


@pytest.mark.parametrize(
    ("x", "axis"),
    [
        (pd.DataFrame(CHANNELS), 0),
        (pl.DataFrame(CHANNELS, orient="row"), 0),
        (xr.DataArray(CHANNELS, dims=["time", "channel"]), 0),
        (xr.DataArray(CHANNELS[None], dims=["trial", "Time", "channel"]), 1),
    ],
    ids=["pandas", "polars", "xarray", "trials"],
)
def test_many_channels_are_warned_of_and_the_advice_works(x, axis):
    with pytest.warns(UserWarning, match=f"pass axis={axis};") as caught:
        guessed = LOWPASS.apply(x)
    assert caught[0].filename == __file__
    assert (guessed == LOWPASS.apply(x, axis=-1)).all()
    assert np.abs(LOWPASS.apply(x, axis=axis)[..., 50:-50, :]).max() < 1e-3


@pytest.mark.parametrize(
    "x",
    [
        xr.DataArray(np.ones((500, 9)), dims=["channel", "time"]),
        xr.DataArray(np.ones((2, 500)), dims=["columns", "sample"]),
        pd.Series(np.ones(9)),
        pl.Series(np.ones(9)),
    ],
    ids=["time last", "no time", "pandas", "polars"],
)
def test_time_along_the_last_axis_is_not(x):
    assert LOWPASS.apply(x) == pytest.approx(1)


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame])
def test_a_text_column_is_explained(table):
    x = table({"lead": ["1", "2"], "volts": [1.0, 1.0]})
    with pytest.raises(TypeError, match="select the table's numeric columns"):
        LOWPASS.apply(x, axis=0)
    with pytest.raises(TypeError, match="x must hold numbers"):
        LOWPASS.apply(x["lead"])
    assert LOWPASS.apply(x[["volts"]], axis=0) == pytest.approx(1)


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame])
@pytest.mark.parametrize("unit", ["datetime64[D]", "datetime64[ms]", "timedelta64[ms]"])
def test_a_column_of_dates_is_not_filtered(table, unit):
    x = table({"when": np.arange(2).astype(unit), "volts": [1.0, 1.0]})
    with pytest.raises(TypeError, match="select the table's numeric columns"):
        LOWPASS.apply(x, axis=0)


def test_a_gap_in_complex_data_is_a_gap_in_both_parts():
    x = np.where(SPIKED > 9, np.nan, 1 + 2j)
    y = LOWPASS.apply(x, nan_policy="propagate")
    assert np.isnan(y.real).sum() == np.isnan(y.imag).sum() == len(LOWPASS.taps)


@pytest.mark.parametrize("hertz", [u.Hz, PINT.Hz], ids=["astropy", "pint"])
@pytest.mark.parametrize("name", ["cutoff", "passband", "stopband"])
def test_nor_is_it_an_edge_or_a_pair_of_them(name, hertz):
    for btype, plain, value in [
        ("lowpass", 30, 40 * hertz),
        ("bandpass", (30, 50), [20, 60] * hertz),
        ("bandpass", (30, 50), (20 * hertz, 60 * hertz)),
    ]:
        others = {"cutoff": plain} if name == "stopband" else {}
        with pytest.raises(TypeError, match=f"{name} must be given without a unit"):
            gl.design(**others, **{name: value}, btype=btype, fs=360)


def test_a_check_leaves_out_what_a_variable_masks(capsys):
    confirm("All are 1", Variable(SPIKED == 1, SPIKED > 9))
    confirm_close("All are 1", Variable(SPIKED, SPIKED > 9), 1, 1e-9)
    assert capsys.readouterr().out.count("Checked") == 2


@pytest.mark.parametrize(
    "call", [LOWPASS.apply, LOWPASS.response, gl.design, lambda x: gl.design(0.2, fs=x)]
)
def test_a_list_nested_beyond_any_array_is_refused_by_name(call):
    deep = [1.0]
    for _ in range(2000):
        deep = [deep]
    with pytest.raises((TypeError, ValueError), match=r"^(x|f|fs) must|as cutoff"):
        call(deep)


def test_one_long_string_does_not_widen_every_number():
    tracemalloc.start()
    try:
        with pytest.raises(TypeError, match="x must hold numbers"):
            LOWPASS.apply([0.5] * 1000 + ["x" * 10_000])
        assert tracemalloc.get_traced_memory()[1] < 4_000_000  # widened, it is 40 MB
    finally:
        tracemalloc.stop()
