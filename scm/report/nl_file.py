"""The Pyomo model as a file for other solvers."""

import tempfile
from pathlib import Path

from scm.model import Constraints, SupplyChain
from scm.solvers import Options
from scm.solvers.dispatch import remaining


def nl_file(chain: SupplyChain, budget: float, options: Options, constraints: Constraints) -> bytes:
    """The Pyomo model in AMPL's format, for any other solver."""
    from scm.solvers.minlp.formulations import write_nl

    with tempfile.TemporaryDirectory(prefix="ripple-") as folder:
        write_nl(*remaining(chain, budget, constraints), options, path := Path(folder) / "model.nl")
        return path.read_bytes()
