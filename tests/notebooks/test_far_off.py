"""Every check and solution holds at parameters far from the defaults."""

import matplotlib.pyplot as plt
import pytest

import gracelib.display
from docs._book.grid import settings
from gracelib.display import explore
from tests.notebooks.running import each, execute, far_off
from tests.support import NOTEBOOKS


def explore_to_the_ends(draw, title, alt=None, **sliders):
    """Also draw the book's coarsest grid, which has every slider at both its ends."""
    explore(draw, title, alt=alt, **sliders)
    for setting in settings(sliders, budget=0):
        plt.close(draw(**setting))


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
