"""Which solver runs."""

import os
import shutil
from collections.abc import Iterator
from pathlib import Path

from scm.errors import SolverError

SETTING = "SCM_COUENNE"
HOW_TO_GET_COUENNE = (
    'To get Couenne, run "pip install amplpy" and "python -m amplpy.modules install coin", '
    f'or "idaes get-extensions"; or put it on PATH, or its path in {SETTING}.'
)


def find_couenne() -> str | None:
    if setting := os.environ.get(SETTING):
        if not (found := _program(setting)):
            raise SolverError(f'{SETTING} is "{setting}", which is not a program that can be run.')
        return found
    return next(filter(None, map(_program, _usual_places())), None)


def choose_solver(asked: str | None) -> tuple[str, str | None]:
    """The solver's name, and Couenne's path if it is the one."""
    path = None if asked == "scip" else find_couenne()
    if asked == "couenne" and not path:
        raise SolverError(f"Couenne is not installed. {HOW_TO_GET_COUENNE} SCIP is built in, and can be used instead.")
    return ("couenne" if path else "scip"), path


def _program(name: str) -> str | None:
    # Before Python 3.12, `which` adds Windows's ".exe" only to a name without a folder.
    found = shutil.which(name) or shutil.which(f"{name}.exe")
    return str(Path(found).absolute()) if found else None


def _usual_places() -> Iterator[str]:
    yield "couenne"
    yield str(Path.home() / ".idaes" / "bin" / "couenne")
    if local := os.environ.get("LOCALAPPDATA"):
        yield str(Path(local) / "idaes" / "bin" / "couenne")
    try:
        from amplpy import modules

        yield str(modules.find("couenne"))
    except Exception:  # amplpy is optional, and raises a bare Exception when the module is absent.
        return
