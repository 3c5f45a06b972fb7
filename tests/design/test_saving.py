"""`Design.save` and `Design.load`."""

import dataclasses
import json
import os
import pickle
import re
import tracemalloc
from functools import cache

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import signal

import gracelib as gl

pytestmark = pytest.mark.filterwarnings("error")
CALLS = {
    "whole": {"cutoff": 40, "stopband": 90},
    "crowded": {"cutoff": 115.2},
    "highpass": {"cutoff": 126, "btype": "highpass", "rolloff_db": 30},
    "deep": {"cutoff": 20, "stopband": 180, "attenuation_db": 240},
    "tolerance": {"passband": 30, "stopband": 60, "ripple": 1e-3},
    "bandpass": {"cutoff": (30, 70), "btype": "bandpass", "rolloff_db": 9},
    "bandstop": {"cutoff": (30, 90), "btype": "bandstop", "ripple": 1e-3},
}


@cache
def designed(kind):
    return gl.design(**CALLS[kind], fs=360)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "new folder" / "mon filtre é.JSON"


@pytest.mark.parametrize("kind", CALLS)
def test_a_loaded_design_is_the_saved_one(kind, path):
    saved = designed(kind)
    saved.save(path)
    loaded = gl.Design.load(str(path))
    assert loaded == saved and hash(loaded) == hash(saved)
    assert repr(loaded) == repr(saved) and not loaded.taps.flags.writeable
    assert (loaded.apply(np.arange(50)) == saved.apply(np.arange(50))).all()
    for suffix in ".json", ".csv", ".npy", ".h":
        first, second = (path.parent / folder / f"taps{suffix}" for folder in "ab")
        saved.save(first)
        loaded.save(second)
        assert first.read_bytes() == second.read_bytes()


def test_a_loaded_band_stop_has_tuples_and_plots(path):
    designed("bandstop").save(path)
    loaded = gl.Design.load(path)
    assert loaded.cutoff == (30, 90) and type(loaded.n[0]) is int
    figure = loaded.plot()
    assert (figure.axes[0].lines[0].get_ydata() == designed("bandstop").taps).all()
    plt.close(figure)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_that_another_program_rewrote(encoding, path):
    designed("whole").save(path)
    record = json.loads(path.read_text()) | {"fs": 360, "note": "José's"}
    record["n"] = float(designed("whole").n)
    text = json.dumps(record, sort_keys=True, ensure_ascii=False)
    path.write_bytes(text.encode(encoding))
    assert repr(gl.Design.load(path)) == repr(designed("whole"))


@pytest.mark.parametrize(
    ("kind", "name", "change", "message"),
    [
        ("whole", "format_version", lambda _: 3, "version 3.*later release"),
        ("whole", "format_version", lambda _: 0, "format_version must be at least"),
        ("whole", "format_version", lambda _: 2, "lacks 'cut'"),
        ("tolerance", "format_version", lambda _: 1, "not the adjusted filter"),
        ("bandstop", "cut", lambda _: False, "not the adjusted filter"),
        ("whole", "taps", lambda taps: taps[1:-1], "delay"),
        ("whole", "taps", lambda taps: [0, *taps[1:]], "not symmetric"),
        ("whole", "taps", lambda taps: [np.nan, *taps[1:]], "taps must be finite"),
        ("whole", "taps", lambda taps: [None, *taps[1:]], "taps must hold"),
        ("whole", "taps", lambda taps: [0] * len(taps), "cutoff_db"),
        ("tolerance", "taps", lambda taps: [0, *taps[1:-1], 0], "cutoff_db"),
        ("whole", "fs", lambda _: 361, "cutoff_db"),
        ("whole", "fs", lambda _: "360", "fs must be a real number"),
        ("whole", "btype", lambda _: "<b>", "btype must be one of"),
        ("whole", "btype", lambda _: "highpass", "needs stopband below"),
        ("whole", "stopband", lambda f: f - 5, "attenuation_db"),
        ("whole", "rolloff_db", lambda slope: slope + 1, "rolloff_db"),
        ("bandstop", "ripple", lambda _: 0, "ripple"),
        ("whole", "m", lambda m: m + 1e-3, "not the adjusted filter"),
        ("whole", "m", lambda _: 1e300, "not the adjusted filter"),
        ("highpass", "p", lambda p: p - 1, "not the adjusted filter"),
        ("whole", "n", lambda _: 10**9, "n must be at most"),
        ("whole", "n", lambda _: 2001, "n must be at most 2,000"),
        ("whole", "fs", lambda _: 10**400, "fs is too large"),
        ("whole", "taps", lambda taps: [10**400] * len(taps), "taps must hold"),
        ("whole", "taps", lambda taps: [1e308] * len(taps), "taps must lie in"),
        ("whole", "taps", lambda taps: [True, *taps[1:]], "taps must hold"),
        ("whole", "taps", lambda _: [0] * 1_000_001, "over 1,000,000 taps"),
        ("whole", "taps", lambda _: json.loads("[" * 600 + "]" * 600), "one list"),
        ("bandstop", "m", lambda pair: pair[0], "m must be a pair"),
        ("bandpass", "cutoff", lambda pair: [pair[0], 71], "cutoff_db"),
    ],
)
def test_an_inconsistent_file_is_refused(kind, name, change, message, path):
    designed(kind).save(path)
    record = json.loads(path.read_text())
    path.write_text(json.dumps(record | {name: change(record[name])}))
    with pytest.raises(ValueError, match=rf"cannot load .*é.JSON: .*{message}"):
        gl.Design.load(path)


def test_every_field_is_needed(path):
    designed("bandstop").save(path)
    record = json.loads(path.read_text())
    for name in record:
        path.write_text(json.dumps({k: v for k, v in record.items() if k != name}))
        with pytest.raises(ValueError, match=f"lacks '{name}'"):
            gl.Design.load(path)


@pytest.mark.parametrize(
    "content",
    [b"", b'{"format_version": 1, "m"', b"[0.5]", b"\x93NUMPY", b"[" * 10**5],
    ids=["empty", "cut short", "a list", "binary", "deep"],
)
def test_a_damaged_file_is_refused(content, tmp_path):
    (tmp_path / "x").write_bytes(content)
    with pytest.raises(ValueError, match=r"cannot load .*not (the )?JSON"):
        gl.Design.load(tmp_path / "x")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("taps.txt", {}, "must end in one of"),
        ("taps.csv", {"dtype": "q15"}, "only to a C header"),
        ("taps.json", {"even": True}, "only to a C header"),
        ("taps.h", {"dtype": "int16"}, "dtype must be one of"),
        ("taps.h", {"even": "no"}, "even must be True or False"),
    ],
)
def test_a_refused_save_leaves_the_old_file(name, options, message, tmp_path):
    (tmp_path / name).write_text("kept")
    with pytest.raises((TypeError, ValueError), match=message):
        designed("whole").save(tmp_path / name, **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["kept"]


@pytest.mark.parametrize(("dtype", "bits"), [("q15", 15), ("q31", 31)])
def test_a_fixed_point_tap_of_1_stops_short_and_does_not_wrap(dtype, bits, tmp_path):
    # A very narrow notch is almost an impulse.
    notch = dataclasses.replace(designed("whole"), taps=[-1e-4, 1 - 1e-10, -1e-4])
    with pytest.warns(UserWarning, match="miss"):  # the figures are another filter's
        notch.save(tmp_path / "notch.h", dtype=dtype)
    values = re.findall(r"^ +(-?\d+),$", (tmp_path / "notch.h").read_text(), re.M)
    assert int(values[1]) == 2**bits - 1


@pytest.mark.parametrize("shift", [(0, 2), (2, 0)])
def test_rounded_figures_are_the_worse_of_two_cutoffs(shift):
    exact = designed("bandstop")
    cutoffs = np.add(exact.cutoff, shift)  # so that one level is far off
    found = dataclasses.replace(exact, cutoff=cutoffs)._rounded("q15")

    def level(f):
        taps = np.round(exact.taps * 2**15) / 2**15
        return 20 * np.log10(np.abs(signal.freqz(taps, worN=f, fs=360)[1]))

    assert found.cutoff_db == pytest.approx(level(cutoffs)[np.argmax(shift)])
    slopes = np.abs(level(cutoffs * 2**1e-6) - level(cutoffs * 2**-1e-6)) / 2e-6
    assert np.ptp(slopes) > 10  # so the better one cannot pass for the worse
    assert found.rolloff_db == pytest.approx(slopes.min(), rel=1e-6)


@pytest.mark.parametrize(
    ("suffix", "reader"), [(".csv", "loadtxt"), (".NPY", "load "), (".h", "compiler")]
)
def test_our_other_files_are_not_called_damaged(suffix, reader, tmp_path):
    path = tmp_path / f"taps{suffix}"
    designed("whole").save(path)
    with pytest.raises(ValueError, match=f"only a design saved as JSON.*{reader}"):
        gl.Design.load(path)
    designed("whole").save(tmp_path / "taps.json")
    (tmp_path / "taps.json").replace(path)
    assert gl.Design.load(path) == designed("whole")  # JSON loads under any name


def test_an_endless_number_is_named(tmp_path):
    (tmp_path / "x").write_text('{"fs": ' + "1" * 40_000 + "}")
    with pytest.raises(ValueError, match=r"a number of thousands of digits$"):
        gl.Design.load(tmp_path / "x")


def test_a_file_loads_up_to_the_stated_size_and_no_more_is_read(path):
    designed("whole").save(path)
    path.write_bytes(path.read_bytes().ljust(32_000_000))
    assert gl.Design.load(path) == designed("whole")
    os.truncate(path, 100_000_000)
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="over 32 MB"):
            gl.Design.load(path)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()


def stop_band_db(taps, stopband, fs):
    f, h = signal.freqz(taps, worN=2**18, fs=fs)
    return -20 * np.log10(np.abs(h[f >= stopband]).max())


def test_save_warns_of_what_rounding_loses_and_still_writes(tmp_path):
    narrow = gl.design(passband=1, stopband=2, fs=1000)
    with pytest.warns(UserWarning, match="q15 taps miss") as caught:
        narrow.save(tmp_path / "a.h", dtype="q15")
    (warning,) = caught
    written = re.findall(r"^ +(-?\d+),$", (tmp_path / "a.h").read_text(), re.M)
    said = re.search(r"(\S+) dB down, not 60\b", str(warning.message))[1]
    found = stop_band_db(np.array(written, float) / 2**15, 2, 1000)
    assert float(said) == pytest.approx(found, abs=0.02) and found < 50
    assert warning.filename == __file__
    narrow.save(tmp_path / "a.h", dtype="q31")  # a warning would be an error here


def test_save_goes_by_the_request_or_else_by_the_designs_own_figures(path):
    exact = designed("tolerance")
    rounded = stop_band_db(np.round(exact.taps * 2**15) / 2**15, 60, 360)
    assert 60 < rounded < exact.attenuation_db - 0.05
    exact.save(path.with_suffix(".h"), dtype="q15")
    exact.save(path)
    with pytest.warns(UserWarning, match=f"not {exact.attenuation_db:.2f}"):
        gl.Design.load(path).save(path.with_suffix(".h"), dtype="q15")


def test_a_pickle_holds_the_fields_alone():
    again = pickle.loads(pickle.dumps(designed("whole")))
    assert list(vars(again)) == [field.name for field in dataclasses.fields(again)]
