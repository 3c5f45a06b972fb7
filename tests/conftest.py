import matplotlib
import mpmath
import pytest
from hypothesis import settings

matplotlib.use("agg")
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def reference_precision():
    with mpmath.workdps(50):
        yield
