import pytest

from exactlp import api


@pytest.fixture
def stopped(monkeypatch):
    """A search ends with a point and an open gap, as at a time limit, but whatever the clock."""
    solve = api.solve
    monkeypatch.setattr(api, "solve", lambda model, **given: solve(model, **given | {"gap": 0.5}))
