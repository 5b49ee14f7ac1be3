import pytest

from scm import clock


@pytest.fixture(autouse=True)
def private_workspace(tmp_path, monkeypatch):
    """No test may touch the models of whoever runs it."""
    monkeypatch.setenv("SCM_WORKSPACE", str(tmp_path / "workspace"))


@pytest.fixture
def patient(monkeypatch):
    """A time limit of nothing still gives a first answer, however busy the machine is."""
    monkeypatch.setattr(clock, "GRACE_SECONDS", 600)
