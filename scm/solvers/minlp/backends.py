"""Handing a model to Couenne or SCIP. This runs in a worker, whose working folder is its own."""

import re
import time
from pathlib import Path

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import SolutionStatus, TerminationCondition

from scm.errors import SolverError
from scm.model import SupplyChain
from scm.solvers.minlp.claims import Claim, Report
from scm.solvers.minlp.formulations import Model, build
from scm.solvers.options import Options

LEAST_SECONDS = 0.5
# The relaxation is only rounded, so proving its optimum is not worth the time.
RELAXED_GAP, RELAXED_SECONDS = 0.01, 2.0

# With these features on, each solver cuts off the optimum of some small models, and still claims a proof.
COUENNE_SAFEGUARD = "use_auxcons no"
SCIP_SAFEGUARD = {"propagating/obbt/freq": -1}
# SCIP's usual slack of 1e-9 is too little for bounds passed along compact's chain of equalities.
COMPACT_SAFEGUARD = {
    "constraints/nonlinear/varboundrelax": "b",
    "constraints/nonlinear/varboundrelaxamount": 1e-7,
    "constraints/nonlinear/conssiderelaxamount": 1e-7,
}


def run(chain: SupplyChain, budget: float, options: Options, couenne: str | None, deadline: float) -> Report:
    relaxed = options.method == "relax"
    model = build(chain, budget, options, relaxed)
    seconds, gap = max(LEAST_SECONDS, deadline - time.time()), 0.0
    if relaxed:
        seconds, gap = min(seconds, RELAXED_SECONDS), RELAXED_GAP
    started = time.perf_counter()
    claim, solved, bound = _couenne(model, couenne, seconds, gap) if couenne else _scip(model, seconds, gap)
    taken = time.perf_counter() - started
    if claim is Claim.OPTIMAL and couenne and taken >= seconds:
        # Couenne sometimes announces a closed gap when its time runs out.
        claim, bound = Claim.TIME_LIMIT, None
    chosen = {(i - 1, s - 1): float(y.value or 0) for (i, s), y in model.y.items()} if solved else None
    return Report(claim, chosen, bound, taken)


def _couenne(model: Model, path: str, seconds: float, gap: float) -> tuple[Claim, bool, float | None]:
    # Couenne takes limits from this file alone: as options they abort it or are ignored.
    Path("couenne.opt").write_text(f"time_limit {seconds:.2f}\nallowable_fraction_gap {gap:g}\n{COUENNE_SAFEGUARD}\n")
    try:
        results = pyo.SolverFactory("asl:couenne", executable=path).solve(
            model, load_solutions=False, logfile="couenne.log"
        )
    except (ApplicationError, OSError, ValueError) as error:
        raise SolverError(f"Couenne ({path}) failed: {str(error)[:200]}. SCIP can be used instead.") from None
    condition = results.solver.termination_condition
    claim = {"optimal": Claim.OPTIMAL, "infeasible": Claim.INFEASIBLE, "maxIterations": Claim.TIME_LIMIT}.get(
        str(condition), Claim.FAILED
    )
    # A solution object exists even when it has no values.
    solved = claim in (Claim.OPTIMAL, Claim.TIME_LIMIT) and bool(len(results.solution) and results.solution(0).variable)
    if solved:
        results.solver.status = pyo.SolverStatus.ok
        model.solutions.load_from(results)
    # Pyomo's own bounds are always infinite.
    bounds = re.findall(r"Lower bound:\s*(-?\d+\.?\d*(?:e[-+]?\d+)?)", Path("couenne.log").read_text(errors="replace"))
    return claim, solved, float(bounds[-1]) if bounds else None


def _scip(model: Model, seconds: float, gap: float) -> tuple[Claim, bool, float | None]:
    results = SolverFactory("scip_direct").solve(
        model,
        time_limit=seconds,
        rel_gap=gap,
        solver_options=SCIP_SAFEGUARD | (COMPACT_SAFEGUARD if model.name == "compact" else {}),
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    claim = {
        TerminationCondition.convergenceCriteriaSatisfied: Claim.OPTIMAL,
        TerminationCondition.provenInfeasible: Claim.INFEASIBLE,
        TerminationCondition.maxTimeLimit: Claim.TIME_LIMIT,
    }.get(results.termination_condition, Claim.FAILED)
    if solved := results.solution_status in (SolutionStatus.optimal, SolutionStatus.feasible):
        results.solution_loader.load_vars()
    return claim, solved, results.objective_bound
