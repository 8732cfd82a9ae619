import pytest

from funicular.statics.structure import rows


@pytest.fixture(params=["dense", "sparse"])
def algebra(request, monkeypatch):
    """Runs a test twice: as it is, and with the algebra of a large structure."""
    if request.param == "sparse":
        monkeypatch.setattr(rows, "_MOST_DENSE", 0)
