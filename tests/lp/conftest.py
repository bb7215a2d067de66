import pytest

from exactgame.lp import simplex


@pytest.fixture(params=[False, True], ids=["exact", "highs"])
def use_floats(request, monkeypatch):
    """Run a test without HiGHS, and with HiGHS called on even the smallest programs."""
    monkeypatch.setattr(simplex, "FEWEST_ROWS_FOR_FLOATS", 0)
    monkeypatch.setattr(simplex, "FEWEST_NONZEROS_FOR_FLOATS", 0)
    return request.param
