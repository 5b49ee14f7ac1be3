import gc
import os
import sys
from importlib.util import find_spec

import pytest

from scm import clock


def pytest_configure():
    # The tests already fill the cores, so NumPy's own threads would only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    """The libraries and the collected tests stay to the end, so the collector need not walk them again and again."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_runtest_setup(item):
    if item.get_closest_marker("pgmpy") and sys.version_info >= (3, 15) and not find_spec("pgmpy"):
        pytest.skip("pgmpy needs Python 3.14 or older")


@pytest.fixture(autouse=True)
def private_workspace(tmp_path, monkeypatch):
    """No test may touch the models of whoever runs it."""
    monkeypatch.setenv("SCM_WORKSPACE", str(tmp_path / "workspace"))


@pytest.fixture
def patient(monkeypatch):
    """A time limit of nothing still gives a first answer, however busy the machine is."""
    monkeypatch.setattr(clock, "GRACE_SECONDS", 600)
