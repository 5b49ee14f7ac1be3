"""The answer for a budget, in the words and figures that pages and the briefing share."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from functools import cached_property

from scm.analysis.figures import Entry, Figures, Money, Risk, told_apart
from scm.analysis.plans import Effect, baseline_of, effect_of, held, plan_text, reference_of
from scm.model import Constraints, Scenario, SupplyChain
from scm.model.budget import spendable, total
from scm.solvers import Frontier, Point, Solution
from scm.text import digits_apart, listing, money, percent, plain_number, points, significant
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Answer:
    chain: SupplyChain
    budget: float
    constraints: Constraints
    frontier: Frontier
    solution: Solution

    @property
    def scenario(self) -> Scenario:
        return Scenario(plan=self.solution.plan, shocks=self.constraints.shocks)

    @cached_property
    def effect(self) -> Effect:
        return effect_of(self.chain, self.scenario)

    @cached_property
    def baseline(self) -> Effect:
        return baseline_of(self.chain, self.constraints.shocks)

    @property
    def risks(self) -> list[Risk]:
        """Without the plan, and with it."""
        return told_apart(self.baseline.risk, self.effect.risk)

    @property
    def left(self) -> float:
        return max(0.0, total(self.budget, -self.solution.cost))

    def money(self, amount: float) -> str:
        return money(amount, self.chain.currency)

    @property
    def sentence(self) -> str:
        (before, after), start = self.risks, f"With {self.money(self.budget)}"
        if not self.solution.plan:
            why = "no plan lowers the risk" if self.solution.optimal else "no plan was found that lowers the risk"
            return f"{start}, {why}: it stays at {before}."
        who = plan_text(self.chain, {item.name: item.state for item in self.effect.items}, most=4)
        return f"{start}, protect {who}: the risk {_movement(before, after)}."

    @property
    def proof(self) -> str:
        if self.solution.optimal:
            return "No other plan within this budget has a lower risk."
        if self.frontier.optimal:
            best = self.frontier.at(self.budget).risk
            if best < self.solution.risk - SAME_RISK:
                return f"The built-in search does {points(self.solution.risk - best)} better."
            return "This method gives no proof, but the built-in search proves that no plan does better."
        if self.solution.bound:
            floor = percent_floor(self.solution.bound, below=self.solution.risk)
            return f"A better plan may exist, but none within this budget gets below {floor}."
        return "A better plan may exist."

    @property
    def next_step(self) -> str:
        steps, index = self.frontier.points, self.frontier.index_at(self.budget)
        if index == len(steps) - 1:
            if not self.frontier.optimal:
                return f"No plan was found that does better with more than {self.money(steps.costs[-1])}."
            return (
                f"More money buys nothing: {self.money(steps.costs[-1])} already "
                f"reaches the floor of {percent(steps.risks[-1])}."
            )
        now, then = steps[index], steps[index + 1]
        added = {name: state for name, state in then.plan.items() if now.plan.get(name) != state}
        dropped = [name for name in now.plan if name not in then.plan]
        moves = [f"adds {listing(held(self.chain, added), 3)}"] if added else []
        if dropped:
            moves.append(f"drops {listing(dropped, 3)}")
        return (
            f"The next step needs {self.money(total(then.cost, -self.budget))} more, {self.money(then.cost)} in all. "
            f"It {', '.join(moves)}, and takes {points(now.risk - then.risk)} off the risk, "
            f"to {told_apart(risk_at(now), risk_at(then))[1]}."
        )


def risk_at(point: Point) -> Risk:
    return Risk(point.risk, point.interval)


def percent_floor(bound: float, below: float | None = None) -> str:
    """A lower bound in percent, rounded down so that it stays one, and unlike the risk that it lies `below`."""
    figure = Decimal(plain_number(bound))
    floor = Context(3, ROUND_FLOOR).plus(figure)
    if below is not None and below - bound > SAME_RISK and percent(float(floor)) == percent(below):
        # Both round down to one figure, so a step lower is the shortest that is true and looks it.
        floor = Context(3).next_minus(floor)
    return significant(float(floor) * 100) + "%"


def least_budget_text(chain: SupplyChain, frontier: Frontier, wanted: float) -> str:
    point, last, goal = frontier.cheapest_for(wanted), frontier.points[-1], percent(wanted, 12)
    # Rounded to the usual digits, a risk could seem to lie on the wrong side of the goal.
    found = point or last
    risk = replace(risk_at(found), digits=digits_apart(found.risk, wanted))
    if point is None:
        start = (
            f"No budget reaches {goal}. The floor"
            if frontier.optimal
            else f"No plan was found that reaches {goal}. The lowest"
        )
        return f"{start} is {risk}, for {money(last.cost, chain.currency)}."
    least = "The least budget that reaches" if frontier.optimal else "The least budget found to reach"
    return (
        f"{least} {goal} is {money(point.cost, chain.currency)}: "
        f"protect {plan_text(chain, point.plan, 4)}, for a risk of {risk}."
    )


def comparison_text(chain: SupplyChain, frontier: Frontier, effect: Effect) -> str:
    """How a hand-made plan fares against the frontier under the same shocks."""
    best = frontier.at(effect.cost)
    if best.risk < effect.outcome.risk - SAME_RISK:
        reached, own = told_apart(risk_at(best), effect.risk)
        return (
            f"The same money could reach {reached} instead of {own.figure}, "
            f"by protecting {plan_text(chain, best.plan, 4)}."
        )
    if spendable(best.cost) < effect.cost and best.risk <= effect.outcome.risk + SAME_RISK:
        return (
            f"The same risk could be had for {money(best.cost, chain.currency)}, "
            f"by protecting {plan_text(chain, best.plan, 4)}."
        )
    return (
        "No plan does better for this money."
        if frontier.optimal
        else "No plan was found that does better for this money."
    )


def better_plan_text(chain: SupplyChain, solution: Solution, better: Point) -> str:
    reached, own = told_apart(risk_at(better), risk_at(solution.point))
    return f"A better plan: protect {plan_text(chain, better.plan)}, for a risk of {reached} instead of {own.figure}."


def constraints_text(chain: SupplyChain, constraints: Constraints) -> str:
    parts = (
        ("Shocks", [f"{name} is {state}" for name, state in constraints.shocks.items()]),
        ("Pinned", held(chain, constraints.pinned)),
        ("Ruled out", list(constraints.excluded)),
    )
    return " ".join(f"{label}: {listing(names, 12)}." for label, names in parts if names)


def frontier_figures(chain: SupplyChain, frontier: Frontier) -> Figures:
    rows: list[list[Entry]] = []
    steps = list(frontier.points)
    for point, risk in zip(steps, told_apart(*map(risk_at, steps)), strict=True):
        proof: list[Entry] = ["yes"]
        if not frontier.optimal:
            own, bound = told_apart(risk, Risk(frontier.bound_at(point.cost)))
            digits = max(risk.digits, own.digits)
            risk, proof = replace(risk, digits=digits), ["no", replace(bound, digits=digits)]
        rows.append([Money(point.cost, chain.currency), risk, "; ".join(held(chain, point.plan)), *proof])
    return Figures(["Cost", "Risk", "Plan", "Proven best", *([] if frontier.optimal else ["Lower bound"])], rows)


def slider_range(frontier: Frontier) -> tuple[float, float]:
    """The top of the slider, a little past the last step, and a round step that gives it some hundreds of stops."""
    reach = frontier.points.costs[-1] * 1.08 or 1.0
    exponent = max(math.floor(math.log10(reach / 150)), -300)
    return float(f"{math.ceil(reach / 10.0 ** (exponent + 1))}e{exponent + 1}"), float(f"1e{exponent}")


def opening_budget(frontier: Frontier) -> float:
    """A round budget that gets about half of what money can do."""
    risks = frontier.points.risks
    point = frontier.cheapest_for(risks[0] - 0.55 * (risks[0] - risks[-1]))
    if not point or not point.cost:
        return 0.0
    exponent = math.floor(math.log10(point.cost)) - 1
    return float(f"{math.ceil(point.cost / 10.0**exponent)}e{exponent}")


def sweep_budgets(low: float, high: float, count: int) -> list[float]:
    return sorted({float(significant(low + (high - low) * step / (count - 1), 6)) for step in range(count)})


def whatif_risks(chain: SupplyChain, scenario: Scenario) -> list[Risk]:
    """The baseline, what the scenario is measured against, and the scenario."""
    return told_apart(baseline_of(chain).risk, reference_of(chain, scenario).risk, effect_of(chain, scenario).risk)


def whatif_sentence(chain: SupplyChain, scenario: Scenario) -> str:
    _, before, after = whatif_risks(chain, scenario)
    if not scenario.forced:
        return f"With no action, the risk is {before}. Click a participant to fund it, or to see what its failure does."
    shocks = listing([f"{name} is {state}" for name, state in scenario.shocks.items()], 3)
    funding = f"you protect {plan_text(chain, scenario.plan, 4)}"
    if scenario.plan and scenario.shocks:
        return f"If {shocks}, the risk with no action is {before}. If {funding}, it {_movement(before, after, True)}."
    return f"If {shocks or funding}, the risk {_movement(before, after)}."


def budget_remark(chain: SupplyChain, cost: float, budget: float) -> str:
    side = "over" if cost > spendable(budget) else "under"
    return f"{money(abs(total(budget, -cost)), chain.currency)} {side} the budget"


def _movement(before: Risk, after: Risk, start_known: bool = False) -> str:
    if abs(after.value - before.value) <= SAME_RISK:
        return f"stays at {before}"
    return f"{'falls' if after.value < before.value else 'rises'}{'' if start_known else f' from {before}'} to {after}"
