import pytest


@pytest.fixture(autouse=True)
def private_workspace(tmp_path, monkeypatch):
    """No test may touch the models of whoever runs it."""
    monkeypatch.setenv("SCM_WORKSPACE", str(tmp_path / "workspace"))
