"""Starting the dashboard."""

import contextlib
import json
import os
import socket
import subprocess
import sys
from argparse import Namespace

from scm.bundled import ROOT, START_MODEL
from scm.cli import inputs
from scm.errors import InputError


def serve(arguments: Namespace) -> int:
    # With -P, no file in the user's folder can stand in for a library.
    words = [
        sys.executable,
        "-P",
        "-m",
        "streamlit",
        "run",
        str(ROOT / "app.py"),
        "--server.address",
        arguments.address,
    ]
    if arguments.port is not None:
        _check_port(arguments.address, arguments.port)
        words += ["--server.port", str(arguments.port)]
    if arguments.no_browser:
        words += ["--server.headless", "true"]
    if arguments.model:
        paths = [str(path.resolve()) for path in (arguments.model, *arguments.further)]
        os.environ[START_MODEL] = json.dumps([paths, inputs.reading(arguments).to_json()])
    if os.name == "posix":
        # Streamlit takes over this process, so that stopping the command stops the server.
        os.execv(sys.executable, words)
    # On Windows, exec would hand the prompt back while the server still writes to the console.
    with subprocess.Popen(words) as server:
        # Ctrl+C reaches the server too. `subprocess.call` would kill it before it had stopped its workers.
        with contextlib.suppress(KeyboardInterrupt):
            server.wait()
        return server.wait()


def _check_port(address: str, port: int) -> None:
    try:
        if not 0 < port < 2**16:
            raise OSError(0, "ports run from 1 to 65535")
        socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except OSError as error:
        raise InputError(f"The dashboard cannot listen on {address}, port {port}: {error.strerror}.") from None
