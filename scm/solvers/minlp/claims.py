"""From what a solver reports to what we are ready to say. No claim is passed on unchecked."""

import enum
from dataclasses import dataclass

import numpy as np

from scm.arrays import FREE, Choices
from scm.inference import evaluator_for
from scm.inference.network import Network
from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.solvers.minimal import without_idle_items
from scm.solvers.minlp.premises import f1_is_exact, f1_objective
from scm.solvers.options import Options
from scm.solvers.results import Point, Solution
from scm.solvers.search.strategy import search
from scm.text import listing, percent

SOLVER_NAMES = {"couenne": "Couenne", "scip": "SCIP"}
CHECK_SECONDS = 3.0
SAME_RISK = 1e-9
# Solvers meet their constraints, and print their bounds, only about this closely.
SOLVER_TOLERANCE = 1e-5


class Claim(enum.Enum):
    OPTIMAL = enum.auto()
    INFEASIBLE = enum.auto()
    TIME_LIMIT = enum.auto()
    FAILED = enum.auto()


@dataclass(frozen=True)
class Report:
    """`chosen` holds each y by (node, state), or is None when the solver has no plan."""

    claim: Claim
    chosen: dict[tuple[int, int], float] | None
    bound: float | None
    seconds: float


def rounded(chain: SupplyChain, network: Network, chosen: dict[tuple[int, int], float], budget: float) -> Choices:
    """Each y from one half up becomes an intervention, the largest first, as far as the budget goes."""
    row = network.no_choices()[0]
    for (node, state), value in sorted(chosen.items(), key=lambda item: -item[1]):
        member = network.nodes[node]
        if (
            value >= 0.5 - SOLVER_TOLERANCE
            and row[node] == FREE
            and member.states[state] in chain.for_sale(member.name)
        ):
            row[node] = state
            if chain.cost_of(network.decode(row)) > spendable(budget):
                row[node] = FREE
    return np.asarray(row)


def judged(chain: SupplyChain, budget: float, options: Options, solver: str, report: Report) -> Solution:
    evaluator = evaluator_for(chain)
    network, name = evaluator.network, SOLVER_NAMES[solver]
    proposed = rounded(chain, network, report.chosen or {}, budget)
    choices = without_idle_items(evaluator, proposed[None])
    plan, risk = network.decode(choices[0]), float(evaluator.risks(choices)[0])
    objective = f1_objective(network, proposed) if options.formulation == "f1" else risk
    about_true_risk = options.formulation != "f1" or f1_is_exact(network)
    check = search(chain, CHECK_SECONDS, budget)
    rival = check.at(budget)
    beaten = rival.risk < risk - SAME_RISK
    rival_objective = rival.risk if about_true_risk else f1_objective(network, network.encode([rival.plan])[0])
    claims_best = report.claim is Claim.OPTIMAL and report.chosen is not None and options.method == "pyomo"
    refuted = claims_best and rival_objective < objective - SAME_RISK
    optimal = claims_best and about_true_risk and check.optimal and not beaten

    notes = _status_notes(name, report) if options.method == "pyomo" or report.chosen is None else []
    if refuted:
        notes.append(f"{name} called its plan optimal, but it is not: the built-in search found a better one.")
    elif claims_best and about_true_risk and not optimal:
        notes.append(f"{name} called its plan optimal. The built-in search could not confirm that in time.")
    if abs(objective - risk) > SAME_RISK:
        notes.append(
            f"F1 puts this plan at {percent(objective)}, but its true risk is {percent(risk)}: "
            "F1 treats suppliers as independent even when they share a source."
        )
    elif claims_best and not about_true_risk:
        notes.append(
            "F1 treats suppliers that share a source as independent, so it proves nothing about the true risk."
        )
    if options.formulation == "f1" and f1_objective(network, choices[0]) > objective + SAME_RISK:
        dropped = listing([name for name in network.decode(proposed) if name not in plan])
        notes.append(f"F1's figure counts on {dropped} too, which is left out because it does not lower the true risk.")
    if options.method == "relax":
        notes.append("This plan is rounded from a relaxed model, so it is not proven best.")

    trusted = about_true_risk and not refuted and report.claim in (Claim.OPTIMAL, Claim.TIME_LIMIT)
    return Solution(
        plan=plan,
        risk=risk,
        cost=chain.cost_of(plan),
        optimal=optimal,
        bound=risk if optimal else _checked_bound(report.bound, rival, check.bound_at(budget)) if trusted else None,
        objective=objective if report.chosen is not None else None,
        method=options.method,
        solver=solver,
        seconds=report.seconds,
        exact=evaluator.exact,
        interval=evaluator.interval(risk),
        notes=tuple(notes),
        better=rival if beaten else None,
    )


def _status_notes(name: str, report: Report) -> list[str]:
    if report.claim is Claim.INFEASIBLE:
        return [f"{name} called the problem infeasible, which is wrong: funding nobody always fits the budget."]
    if report.chosen is None:
        cause = "reached the time limit" if report.claim is Claim.TIME_LIMIT else "stopped"
        return [f"{name} {cause} before it found a plan, so this one funds nobody."]
    return [f"{name} reached the time limit. This is its best plan so far."] if report.claim is Claim.TIME_LIMIT else []


def _checked_bound(bound: float | None, rival: Point, proven: float) -> float | None:
    """A solver's bound, as far as the built-in search vouches for it. One above a known plan is false."""
    if bound is None or not bound <= rival.risk + SOLVER_TOLERANCE:
        return None
    return max(0.0, min(bound, proven))
