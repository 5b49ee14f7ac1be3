"""Starting the dashboard."""

import os
import socket
import tempfile
from argparse import Namespace
from pathlib import Path

from scm.bundled import ROOT, START_MODEL
from scm.errors import InputError
from scm.formats.files import serialise
from scm.model import SupplyChain


def serve(arguments: Namespace, chain: SupplyChain | None) -> None:
    from streamlit.web import cli

    words = ["run", str(ROOT / "app.py"), "--server.address", arguments.address]
    if arguments.port is not None:
        _check_port(arguments.address, arguments.port)
        words += ["--server.port", str(arguments.port)]
    if arguments.no_browser:
        words += ["--server.headless", "true"]
    with tempfile.TemporaryDirectory(prefix="ripple-") as folder:
        if chain:
            start = Path(folder) / "start.json"
            start.write_bytes(serialise(chain, start.name).content)
            os.environ[START_MODEL] = str(start)
        cli.main(words, standalone_mode=False)


def _check_port(address: str, port: int) -> None:
    try:
        socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except (OSError, OverflowError) as error:
        raise InputError(
            f"The dashboard cannot listen on {address}, port {port}: {error}. Try another --port."
        ) from None
