"""A check compares all of a number, and never passes without evidence."""

from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from astropy.utils.masked import Masked

from gracelib.display import confirm, confirm_close


@pytest.mark.parametrize(
    ("first", "second", "tolerance"),
    [
        (np.array([1 + 1j]), np.array([1 - 5j]), 1e-12),
        (np.complex64(1 + 1j), 1, 1e-12),
        ([mpmath.mpc(1, 1)], [1], 1e-12),
        (10**20, 10**20 + 1, 0.5),
        (np.array([2**62]), np.array([2**62 + 1]), 0.5),
        (np.uint8(0), np.uint8(255), 2),
        (Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**20), 1e-30),
        (Decimal("0.5"), 0.75, 0.1),
        (complex(1, np.nan), 1, 1e-12),
    ],
)
def test_a_difference_is_never_rounded_away(first, second, tolerance):
    with pytest.raises(AssertionError, match="Off by"):
        confirm_close("No", first, second, tolerance)


def test_complex_numbers_can_agree(capsys):
    confirm_close("Euler", np.exp(1j * np.pi * np.array([0.5, 1])), [1j, -1], 1e-15)
    assert capsys.readouterr().out == "Checked: Euler, to within 1e-15.\n"


@pytest.mark.parametrize("masked", [np.ma.array, Masked])
def test_masked_values_are_no_evidence(masked, capsys):
    hidden = masked([1.0, 1.0], mask=[True, True])
    with pytest.raises(TypeError, match="one or more booleans"):
        confirm("No", hidden > 0)
    for pair in (hidden, 1), (1, hidden), ([hidden, hidden], 1):
        with pytest.raises(ValueError, match="no values to compare"):
            confirm_close("No", *pair, 0.1)

    gappy = masked([1.0, -999.0], mask=[False, True])
    with pytest.raises(AssertionError):
        confirm("No", gappy < 0)
    with pytest.raises(AssertionError, match="Off by 1,"):
        confirm_close("No", gappy, [2, -999], 0.1)
    assert not capsys.readouterr().out
    confirm("Yes", gappy > 0)
    confirm_close("Yes", [[1, 1], [1, 2]], gappy, 0.1)
    assert capsys.readouterr().out.count("Checked: Yes") == 2


def test_nothing_to_compare_is_refused():
    with pytest.raises(ValueError, match="no values to compare"):
        confirm_close("No", [], [], 1)
