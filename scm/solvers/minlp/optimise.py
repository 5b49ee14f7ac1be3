"""Methods `pyomo` and `relax` (section 4.2's relax-and-round): a solver in its own process, then our checks."""

import time

from scm.inference.network import compile_network
from scm.model import SupplyChain
from scm.solvers.minlp.claims import Claim, Report, judged
from scm.solvers.minlp.locate import choose_solver
from scm.solvers.minlp.premises import check_size
from scm.solvers.options import Options
from scm.solvers.results import Solution
from scm.worker import Worker

# Solvers overrun their own limit. They get this long to hand over their plan before they are stopped.
GRACE_SECONDS = 4.0


def solve(chain: SupplyChain, budget: float, options: Options) -> Solution:
    solver, couenne = choose_solver(options.solver)
    check_size(compile_network(chain), options.formulation)
    started = time.time()
    worker = Worker("scm.solvers.minlp.backends:run", chain, budget, options, couenne, started + options.time_limit)
    try:
        if worker.finished(wait=options.time_limit + GRACE_SECONDS):
            report = worker.result()
        else:
            report = Report(Claim.TIME_LIMIT, None, None, time.time() - started)
    finally:
        worker.stop()
    return judged(chain, budget, options, solver, report)
