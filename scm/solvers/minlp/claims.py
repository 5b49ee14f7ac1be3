"""From what a solver reports to what we are ready to say. No claim is passed on unchecked."""

import enum
import time
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from scm.arrays import FREE, Choices
from scm.inference.choice import engine_for
from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.solvers.minimal import without_idle_items
from scm.solvers.minlp.instance import Hold, Instance
from scm.solvers.minlp.premises import f1_is_exact, f1_objective
from scm.solvers.options import Options
from scm.solvers.results import Frontier, Solution
from scm.text import listing, percents_apart
from scm.tolerances import SAME_RISK, SOLVER_SLACK

SOLVER_NAMES = {"couenne": "Couenne", "scip": "SCIP"}
# Clearing a plan of idle items and finding its risk takes about as long as this many evaluations.
EVALUATIONS = 12


class Claim(enum.Enum):
    OPTIMAL = enum.auto()
    INFEASIBLE = enum.auto()
    TIME_LIMIT = enum.auto()
    FAILED = enum.auto()


@dataclass(frozen=True)
class Report:
    """`chosen` holds each y by (node, state), or is None when the solver has no plan."""

    claim: Claim
    chosen: Mapping[Hold, float] | None
    bound: float | None
    seconds: float


@dataclass(frozen=True)
class Verdict:
    """`shortfall` says why another solver is worth trying, and is empty if none is."""

    solution: Solution
    shortfall: str


def rounded(instance: Instance, chosen: Mapping[Hold, float], least: float) -> Choices:
    """Each y above `least` becomes an intervention, the largest first, as far as the budget goes."""
    row, spent = instance.network.no_choices()[0], Decimal(0)
    for (node, state), value in sorted(chosen.items(), key=lambda item: -item[1]):
        if value > least and row[node] == FREE and (node, state) in instance.prices:
            with_it = spent + Decimal(str(instance.prices[node, state]))
            if float(with_it) <= spendable(instance.budget):
                row[node], spent = state, with_it
    return np.asarray(row)


class Judge:
    """Holds reports against `check`, which is the built-in search's answer to the same question."""

    def __init__(self, chain: SupplyChain, instance: Instance, options: Options, check: Frontier) -> None:
        self.chain, self.instance, self.check = chain, instance, check
        self.evaluator, self.network = engine_for(chain).evaluator, instance.network
        self.relaxed, self.f1 = options.method == "relax", options.formulation == "f1"
        self.about_true_risk = not self.f1 or f1_is_exact(self.network)
        self.rival = check.at(instance.budget)

    def seconds_needed(self) -> float:
        """About how long a verdict takes."""
        started = time.perf_counter()
        self.evaluator.risks(self.evaluator.network.no_choices())
        return EVALUATIONS * (time.perf_counter() - started)

    def verdict(self, solver: str, report: Report) -> Verdict:
        network, rival, name = self.network, self.rival, SOLVER_NAMES[solver]
        # A relaxation spreads the money thinly, so stopping at one half would leave much of it unspent.
        proposed = rounded(self.instance, report.chosen or {}, SOLVER_SLACK if self.relaxed else 0.5)
        lean = without_idle_items(self.evaluator, self.evaluator.network.encode([network.decode(proposed)]))
        plan, risk = self.evaluator.network.decode(lean[0]), float(self.evaluator.risks(lean)[0])
        objective, rival_objective = risk, rival.risk
        if not self.about_true_risk:
            objective = f1_objective(network, proposed)
            rival_objective = f1_objective(network, network.encode([rival.plan])[0])
        beaten = rival.risk < risk - SAME_RISK
        claims_best = report.claim is Claim.OPTIMAL and report.chosen is not None and not self.relaxed
        refuted = claims_best and rival_objective < objective - SAME_RISK
        optimal = claims_best and self.about_true_risk and self.check.proves(self.instance.budget, risk)

        notes, shortfall = [], ""
        if refuted:
            claimed, better = percents_apart(objective, rival_objective)
            shortfall = (
                f"{name} called its plan optimal, but it is not: the built-in search found "
                f"{'a risk' if self.about_true_risk else 'an F1 figure'} of {better} against its {claimed}."
            )
            notes.append(shortfall)
        elif report.chosen is None or not (claims_best or self.relaxed):
            shortfall, note = _unfinished(name, report)
            notes.append(note)
        elif claims_best and self.about_true_risk and not optimal:
            notes.append(f"{name} called its plan optimal. The built-in search could not confirm that in time.")
        if not self.about_true_risk and report.chosen is not None:
            notes += self._f1_notes(proposed, network.encode([plan])[0], objective, risk, claims_best)
        if self.relaxed and report.chosen is not None:
            notes.append("This plan is rounded from a relaxed model, so it is not proven best.")

        trusted = self.about_true_risk and not refuted and report.claim in (Claim.OPTIMAL, Claim.TIME_LIMIT)
        solution = Solution(
            plan=plan,
            risk=risk,
            cost=self.chain.cost_of(plan),
            optimal=optimal,
            bound=risk if optimal else self._checked_bound(report.bound) if trusted else None,
            objective=objective if report.chosen is not None else None,
            method="relax" if self.relaxed else "pyomo",
            solver=solver,
            seconds=report.seconds,
            exact=self.evaluator.exact,
            interval=self.evaluator.interval(risk),
            notes=tuple(notes),
            better=rival if beaten else None,
        )
        return Verdict(solution, shortfall)

    def _f1_notes(self, proposed: Choices, kept: Choices, objective: float, risk: float, claimed: bool) -> list[str]:
        notes = []
        if abs(objective - risk) > SAME_RISK:
            by_f1, in_truth = percents_apart(objective, risk)
            notes.append(
                f"F1 puts this plan at {by_f1}, but its true risk is {in_truth}: "
                "F1 treats suppliers as independent even when they share a source."
            )
        elif claimed:
            notes.append(
                "F1 treats suppliers that share a source as independent, so it proves nothing about the true risk."
            )
        if f1_objective(self.network, kept) > objective + SAME_RISK:
            dropped = listing(list(self.network.decode(np.where(kept == FREE, proposed, FREE))))
            notes.append(
                f"F1's figure counts on {dropped} too, which is left out because it does not lower the true risk."
            )
        return notes

    def _checked_bound(self, bound: float | None) -> float | None:
        """A solver's bound, as far as the built-in search vouches for it. One above a known plan is false."""
        if bound is None or not bound <= self.rival.risk + SOLVER_SLACK:
            return None
        return max(0.0, min(bound, self.check.bound_at(self.instance.budget)))


def _unfinished(name: str, report: Report) -> tuple[str, str]:
    """What happened, for when another solver takes over and for when none does."""
    if report.claim is Claim.INFEASIBLE:
        wrong = f"{name} called the problem infeasible, which is wrong: funding nobody always fits the budget."
        return wrong, wrong
    late = report.claim is Claim.TIME_LIMIT
    cause = "reached the time limit" if late else "stopped"
    shortfall = f"{name} {'did not finish in its share of the time' if late else 'stopped without an answer'}."
    if report.chosen is None:
        return shortfall, f"{name} {cause} before it found a plan, so this one funds nobody."
    return shortfall, f"{name} {cause}. This is its best plan so far."
