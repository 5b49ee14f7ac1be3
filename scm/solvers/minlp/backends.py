"""Handing a model to Couenne or SCIP. This runs in a worker, whose working folder is its own."""

import re
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pyomo.environ as pyo
from pyomo.common.errors import ApplicationError

from scm.errors import SolverError
from scm.private_names import private_name
from scm.solvers.minlp.claims import Claim, Report
from scm.solvers.minlp.formulations import Model, build
from scm.solvers.minlp.instance import Hold, Instance
from scm.solvers.options import Options
from scm.worker import publish

LEAST_SECONDS = 0.05
# A non-linear relaxation is only rounded, so proving its optimum is not worth the time.
RELAXED_GAP, RELAXED_SECONDS = 0.01, 2.0
# Couenne looks at its clock only now and then, and has no plan to give if it must be stopped.
COUENNE_SHARE = 0.7
# When it turns the rows of compact into definitions of variables, Couenne cuts off the optimum of some models.
COUENNE_LINEAR = {"use_auxcons": "no", "use_semiaux": "no"}

# Pyomo reads SCIP's log from a pipe in a thread, which cannot run while SCIP does. A full pipe would stop both.
SCIP_OPTIONS = {"display/verblevel": 0}
# With bound tightening by optimisation, SCIP cuts off the optimum of some small models and still claims a proof.
SCIP_NONLINEAR = {"propagating/obbt/freq": -1}
# Cutting planes take most of the time on compact, and hardly raise its bound.
SCIP_LINEAR = {"separating/maxrounds": 0, "separating/maxroundsroot": 0}

# Pyomo does not promise to keep what is in its contrib package.
SCIP_DIRECT, RESULTS = "pyomo.contrib.solver.solvers.scip.scip_direct", "pyomo.contrib.solver.common.results"
ScipDirect = private_name(SCIP_DIRECT, "ScipDirect")
SolutionStatus = private_name(RESULTS, "SolutionStatus")
TerminationCondition = private_name(RESULTS, "TerminationCondition")

Progress = Callable[[Report], None]


def run(
    instance: Instance, options: Options, couenne: str | None, deadline: float, progress: Progress | None = None
) -> Report:
    """`deadline` is by `time.time`, which processes share. `progress` gets each better plan, if the solver tells."""
    relaxed = options.method == "relax"
    model = build(instance, options, relaxed)
    # A solver takes an objective of 10⁻¹⁰ for zero.
    scale = model.most_risk or 1.0
    objective = next(model.component_objects(pyo.Objective))
    objective.set_value(objective.expr / scale)
    gap = RELAXED_GAP if relaxed else 0.0
    if relaxed and options.formulation != "compact":
        deadline = min(deadline, time.time() + RELAXED_SECONDS)
    report = _couenne(model, couenne, deadline, gap) if couenne else _scip(model, deadline, gap, progress)
    return replace(report, bound=report.bound and report.bound * scale)


def run_in_worker(instance: Instance, options: Options, couenne: str | None, deadline: float) -> Report:
    return run(instance, options, couenne, deadline, partial(publish, "progress"))


def _chosen(model: Model, value: Callable[[Any], float | None] = lambda y: y.value) -> dict[Hold, float]:
    return {(i - 1, s - 1): float(value(y) or 0) for (i, s), y in model.y.items() if y.ub}


def _share_of_a_core() -> float:
    """How much processor time a second brings at present, by working for a moment."""
    began, worked = time.perf_counter(), time.thread_time()
    while (passed := time.perf_counter() - began) < 0.05:
        pass
    return min(1.0, max(0.1, (time.thread_time() - worked) / passed))


def _couenne(model: Model, path: str, deadline: float, gap: float) -> Report:
    # Its limit is in processor time, and is taken from this file alone: as an option it aborts or is ignored.
    seconds = max(LEAST_SECONDS, COUENNE_SHARE * _share_of_a_core() * (deadline - time.time()))
    settings = {"time_limit": f"{seconds:.2f}", "allowable_fraction_gap": f"{gap:g}"}
    if model.name == "compact":
        settings |= COUENNE_LINEAR
    Path("couenne.opt").write_text("".join(f"{name} {value}\n" for name, value in settings.items()), encoding="ascii")
    started = time.perf_counter()
    try:
        results = pyo.SolverFactory("asl:couenne", executable=path).solve(
            model, load_solutions=False, logfile="couenne.log"
        )
    except (ApplicationError, OSError, ValueError) as error:
        raise SolverError(f"Couenne ({path}) failed: {str(error)[:200].rstrip('. ')}.") from None
    taken = time.perf_counter() - started
    claim = {"optimal": Claim.OPTIMAL, "infeasible": Claim.INFEASIBLE, "maxIterations": Claim.TIME_LIMIT}.get(
        str(results.solver.termination_condition), Claim.FAILED
    )
    # A solution object exists even when it has no values.
    solved = claim in (Claim.OPTIMAL, Claim.TIME_LIMIT) and bool(len(results.solution) and results.solution(0).variable)
    if solved:
        results.solver.status = pyo.SolverStatus.ok
        model.solutions.load_from(results)
    # Pyomo's own bounds are always infinite.
    log = Path("couenne.log").read_text(encoding="ascii", errors="replace")
    bounds = re.findall(r"Lower bound:\s*(-?\d+\.?\d*(?:e[-+]?\d+)?)", log)
    return Report(claim, _chosen(model) if solved else None, float(bounds[-1]) if bounds else None, taken)


def _scip(model: Model, deadline: float, gap: float, progress: Progress | None) -> Report:
    started = time.perf_counter()

    # Without the first name our override would never run, and the second is read inside a call back from SCIP.
    private_name(SCIP_DIRECT, "ScipDirect._create_solver_model")
    private_name(SCIP_DIRECT, "_pyomo_var_to_solver_var_map", on=ScipDirect())

    class Watched(ScipDirect):  # type: ignore[misc, valid-type]
        """Pyomo has no public hook between translating a model, which can take seconds, and solving it."""

        def _create_solver_model(self, model: Model, config: Any) -> Any:
            from pyscipopt.scip import PY_SCIP_EVENTTYPE as EVENT

            created = super()._create_solver_model(model, config)
            config.time_limit = max(LEAST_SECONDS, deadline - time.time())
            # Each call back also lets other threads run, such as the one that ends a worker with its parent.
            created[0].attachEventHandlerCallback(lambda *_: None, [EVENT.NODESOLVED])
            created[0].attachEventHandlerCallback(self._hand_over, [EVENT.BESTSOLFOUND])
            return created

        def _hand_over(self, scip: Any, _event: Any) -> None:
            if progress:
                best, twins = scip.getBestSol(), self._pyomo_var_to_solver_var_map
                chosen = _chosen(model, lambda y: scip.getSolVal(best, twins[y]))
                progress(Report(Claim.TIME_LIMIT, chosen, None, time.perf_counter() - started))

    results = Watched().solve(
        model,
        time_limit=max(LEAST_SECONDS, deadline - time.time()),
        rel_gap=gap,
        solver_options=SCIP_OPTIONS | (SCIP_LINEAR if model.name == "compact" else SCIP_NONLINEAR),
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
    return Report(claim, _chosen(model) if solved else None, results.objective_bound, time.perf_counter() - started)
