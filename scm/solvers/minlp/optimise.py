"""Methods `pyomo` and `relax` (section 4.2): a solver in its own process, with our check beside it."""

import time
from dataclasses import replace
from functools import cached_property

from scm.clock import Clock
from scm.errors import SolverError, TimeLimitError
from scm.model import SupplyChain
from scm.solvers.minlp.claims import Claim, Judge, Report, Verdict
from scm.solvers.minlp.instance import instance_of
from scm.solvers.minlp.locate import choose_solver
from scm.solvers.minlp.premises import check_size
from scm.solvers.options import Options
from scm.solvers.results import Solution
from scm.solvers.search.strategy import search
from scm.tolerances import SAME_RISK
from scm.worker import Worker

# The check leaves some time for judging the solver's plan.
CHECK_SHARE, CHECK_SECONDS = 0.7, 3.0
# A solver is told to end this long before it is stopped, to hand over its plan and its bound.
HANDOVER_SECONDS = 0.2
# Unless it was asked for by name, Couenne leaves the rest of the time to SCIP.
COUENNE_FIRST = 0.5


def solve(chain: SupplyChain, budget: float, options: Options) -> Solution:
    attempts = _Attempts(chain, budget, options)
    solver, couenne = choose_solver(options.solver)
    if not couenne or options.solver:
        return attempts.run(solver, couenne).solution
    return _with_scip_in_reserve(attempts, couenne)


class _Attempts:
    """Runs solvers one after another, within one time limit and against one check."""

    def __init__(self, chain: SupplyChain, budget: float, options: Options) -> None:
        self.clock, self.chain, self.options = Clock(options.time_limit), chain, options
        with self.clock.required("evaluate this model"):
            self.instance = instance_of(chain, budget)
            check_size(self.instance.network, options.formulation)

    @cached_property
    def judge(self) -> Judge:
        """First needed once a solver is under way, so that the built-in search runs beside it."""
        with self.clock.required("evaluate this model"):
            try:
                check = search(self.chain, self.clock.share(CHECK_SHARE, CHECK_SECONDS).left, self.instance.budget)
            except TimeLimitError:
                # Only the user's own limit is a reason to refuse.
                check = search(self.chain, self.clock.left, self.instance.budget)
            judge = Judge(self.chain, self.instance, self.options, check)
            self.clock.seconds -= judge.seconds_needed()
        return judge

    def run(self, solver: str, couenne: str | None, share: float = 1.0) -> Verdict:
        clock = self.clock.share(share)
        call = self.instance, self.options, couenne, time.time() + clock.left - HANDOVER_SECONDS
        worker = Worker("scm.solvers.minlp.backends:run_in_worker", *call)
        try:
            judge = self.judge
            if worker.finished(wait=max(0.0, min(clock.left, self.clock.left))):
                report = worker.result()
            else:
                report = worker.take("progress") or Report(Claim.TIME_LIMIT, None, None, 0.0)
                report = replace(report, seconds=clock.elapsed)
        finally:
            worker.stop()
        return judge.verdict(solver, report)


def _with_scip_in_reserve(attempts: _Attempts, couenne: str) -> Solution:
    try:
        first = attempts.run("couenne", couenne, COUENNE_FIRST)
    except TimeLimitError:
        raise
    except SolverError as error:
        first = attempts.judge.verdict("couenne", Report(Claim.FAILED, None, None, attempts.clock.elapsed))
        first = replace(first, shortfall=str(error))
    if not first.shortfall:
        return first.solution
    if attempts.clock.left <= 0:
        return _noted(first.solution, "No time was left to go on with SCIP.")
    second = attempts.run("scip", None).solution
    seconds, by_couenne, by_scip = first.solution.seconds + second.seconds, first.solution.objective, second.objective
    if by_couenne is not None and (by_scip is None or by_couenne < by_scip - SAME_RISK):
        return _noted(replace(first.solution, seconds=seconds), "SCIP did no better in the time left.")
    return replace(second, seconds=seconds, notes=(f"{first.shortfall} SCIP took over.", *second.notes))


def _noted(solution: Solution, note: str) -> Solution:
    return replace(solution, notes=(*solution.notes, note))
