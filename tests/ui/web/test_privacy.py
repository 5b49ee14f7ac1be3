"""Every connection here goes to our own server on 127.0.0.1. The names are only values of headers."""

import http.client
import socket
import subprocess
import sys
import types

import psutil
import pytest
import streamlit as st

from scm.bundled import ROOT
from scm.ui.web import welcome
from tests.browser.driver import Server
from tests.browser.waiting import wait_until

# `streamlit run`, with whatever would leave this computer written down and refused, and a browser that is not there.
# Whichever address it is told, it listens on loopback.
WATCHED = """
import socket, sys, webbrowser
import requests

def refuse(*arguments, **_):
    print("LOOK-UP", arguments, flush=True)
    raise OSError("no network")

bind = socket.socket.bind
socket.socket.bind = lambda self, address: bind(self, ("127.0.0.1", address[1]))
requests.Session.request = refuse
if sys.platform != "win32":  # There the event loop connects to itself.
    socket.socket.connect = refuse
webbrowser.open = lambda url: print("BROWSER", url, flush=True)

from streamlit.web.cli import main
main(["run", *sys.argv[1:]])
"""
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def served(folder, *flags, **environment):
    return Server(folder, [sys.executable, "-c", WATCHED, str(ROOT / "app.py"), *flags, "--server.port"], **environment)


def statuses(server, host, origin=None):
    """Of the page, and of the connection that opens a workspace."""
    found = []
    for path, headers in (("/", {}), ("/_stcore/stream", HANDSHAKE | {"Origin": origin or f"http://{host}"})):
        connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
        connection.request("GET", path, headers=headers | {"Host": host})
        with connection.getresponse() as response:
            found.append(response.status)
        connection.close()
    return found


def log_of(server):
    return (server.folder / "server.log").read_text()


def test_the_local_workspace_opens_under_local_names_only(tmp_path):
    with served(tmp_path, "--server.headless=false") as server:
        for host in ("localhost", "LocalHost.:8501", f"127.0.0.1:{server.port}", "127.0.0.2", "[::1]:80"):
            assert statuses(server, host) == [200, 101], host
        for host in ("site.example", "localhost.site.example", "127.0.0.1.site.example:80", "a@localhost", "0.0.0.0"):
            assert statuses(server, host) == [403, 403], host
        assert statuses(server, "localhost", origin="http://site.example") == [200, 403]
        wait_until(lambda: f"BROWSER {server.url}" in log_of(server))
    assert f"Ripple Planner is at {server.url}" in log_of(server)
    assert "LOOK-UP" not in log_of(server)


@pytest.mark.parametrize(
    ("flags", "environment"), [((), {"SCM_PRIVATE_WORKSPACES": "1"}), (("--server.address=0.0.0.0",), {})]
)
def test_a_shared_server_takes_its_public_name_and_looks_nothing_up(tmp_path, flags, environment):
    with served(tmp_path, "--server.headless=true", *flags, **environment) as server:
        assert statuses(server, "planner.example.org", origin="https://planner.example.org") == [200, 101]
        assert statuses(server, "planner.example.org", origin="https://site.example") == [200, 403]
    assert "LOOK-UP" not in log_of(server)
    assert "BROWSER" not in log_of(server)


@pytest.mark.parametrize("name", ["get_external_ip", "get_internal_ip"])
def test_the_dashboard_does_not_start_if_it_cannot_forbid_a_look_up(tmp_path, name):
    script = WATCHED.replace("main([", f"from streamlit import net_util\ndel net_util.{name}\nmain([")
    command = [sys.executable, "-c", script, str(ROOT / "app.py"), "--server.headless=true", "--server.port=0"]
    ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=60, check=False)
    assert ended.returncode != 0
    assert f"Ripple Planner needs {name} from streamlit.net_util" in ended.stdout + ended.stderr
    assert "LOOK-UP" not in ended.stdout


@pytest.mark.parametrize(
    ("address", "names"), [("::1", ["[::1]"]), ("planner", ["planner"]), ("0.0.0.0", ["localhost", "192.0.2.7"])]
)
def test_the_addresses_shown_come_from_this_computers_own_cards(monkeypatch, address, names):
    cards = {n: [types.SimpleNamespace(family=socket.AF_INET, address=n)] for n in ("127.0.0.1", "192.0.2.7")}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: cards)
    monkeypatch.setattr(st, "get_option", {"server.address": address}.get)
    assert welcome.addresses() == [f"http://{name}:8501" for name in names]
