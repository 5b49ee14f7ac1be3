"""Each private name that we rely on is taken away in turn. The privacy guard's are in the tests of that guard."""

import time

import pytest
import streamlit as st
from streamlit.web.server import server_util

from scm.errors import RippleError
from scm.private_names import private_name
from scm.solvers import Options
from scm.solvers.minlp import backends
from scm.solvers.minlp.instance import instance_of
from scm.ui.tab import runs
from scm.ui.web import welcome
from tests.chains import diamond


@pytest.mark.parametrize(("module", "name"), [("streamlit.gone", "thing"), ("streamlit", "App.gone")])
def test_the_message_says_what_is_gone_from_which_version_and_what_to_do(module, name):
    with pytest.raises(RippleError) as raised:
        private_name(module, name)
    assert f"needs {name} from {module}, which streamlit {st.__version__} does not have. Install" in str(raised.value)


def test_the_welcome_needs_streamlits_addresses(monkeypatch):
    monkeypatch.delattr(server_util, "get_url")
    with pytest.raises(RippleError, match="get_url"):
        welcome.addresses()


@pytest.mark.parametrize("gone", ["request_rerun", "request_stop", "on_scriptrunner_ready"])
def test_the_wait_for_news_needs_each_method_that_it_overrides(monkeypatch, gone):
    monkeypatch.delattr(runs.ScriptRequests, gone)
    with pytest.raises(RippleError, match=gone):
        runs.take_charge_of_runs()


@pytest.mark.parametrize("gone", ["ScriptRequests", "SafeSessionState"])
def test_runs_need_each_class_that_we_replace(monkeypatch, gone):
    monkeypatch.setattr(f"{runs.RUNNER}.ScriptRequests", runs.ScriptRequests)  # So that it is put back.
    monkeypatch.delattr(f"{runs.RUNNER}.{gone}")
    with pytest.raises(RippleError, match=gone):
        runs.take_charge_of_runs()


def run_scip():
    return backends.run(instance_of(diamond(), 10), Options(method="pyomo"), None, time.time() + 60)


def test_scip_needs_the_method_that_we_override(monkeypatch):
    monkeypatch.delattr(backends.ScipDirect, "_create_solver_model")
    with pytest.raises(RippleError, match="_create_solver_model"):
        run_scip()


def test_scip_needs_pyomos_map_of_variables(monkeypatch):
    monkeypatch.setattr(backends.ScipDirect, "__init__", lambda self: None)
    with pytest.raises(RippleError, match="_pyomo_var_to_solver_var_map"):
        run_scip()
