import pytest

from ringfem._sif import analyze


@pytest.fixture
def solve_once(monkeypatch):
    """Skip the second solve on halved elements, which takes longest and does not change K."""
    monkeypatch.setattr(analyze, "MAX_HALVED", 0)
