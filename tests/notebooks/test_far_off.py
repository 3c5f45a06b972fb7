"""Every check and solution holds at parameters far from the defaults."""

import matplotlib.pyplot as plt
import pytest

import gracelib.display
from gracelib.display import Slider, explore
from tests.notebooks.running import each, execute, far_off
from tests.support import NOTEBOOKS


def corners(sliders):
    """List every setting in which each slider is at one of its ends."""
    settings = [{}]
    for name, slider in sliders.items():
        settings = [s | {name: end} for s in settings for end in slider.ends(s)]
    return settings


def explore_to_the_ends(draw, title, alt=None, **sliders):
    explore(draw, title, alt=alt, **sliders)
    for setting in corners(sliders):
        plt.close(draw(**setting))


def test_corners_follow_a_range_that_depends_on_another():
    sliders = {"n": Slider(3, 2, 5), "p": Slider(1, 0, lambda s: s["n"] - 1)}
    found = [(s["n"], s["p"]) for s in corners(sliders)]
    assert found == [(2, 0), (2, 1), (5, 0), (5, 4)]


@each(NOTEBOOKS)
def test_there_are_far_off_parameters(path):
    assert far_off(path)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "parameters"),
    [
        pytest.param(path, parameters, id=f"{path.stem}-{index}")
        for path in NOTEBOOKS
        for index, parameters in enumerate(far_off(path))
    ],
)
def test_checks_and_solutions_hold_at_far_off_parameters(
    path, parameters, capsys, monkeypatch
):
    monkeypatch.setattr(gracelib.display, "explore", explore_to_the_ends)
    execute(path, parameters)
    assert "Checked: " in capsys.readouterr().out
