"""The answer for a budget, in the words and figures that pages and the briefing share."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from functools import cached_property

from scm.analysis.decisions import decision_text, order_text, shock_text
from scm.analysis.figures import (
    Change,
    Entry,
    Figures,
    Money,
    Risk,
    change_of,
    outcome_heading,
    outcome_name,
    stake_of,
    told_apart,
)
from scm.analysis.plans import Effect, baseline_of, effect_of, held, reference_of
from scm.analysis.value import net_benefit, return_text
from scm.model import Constraints, Scenario, SupplyChain
from scm.model.budget import spendable, total
from scm.solvers import Frontier, Point, Solution
from scm.solvers.results import BestValue
from scm.text import around_amount, listing, money, percent, plain_number, significant
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Answer:
    """`warnings` come from outside the model, such as entries that were not applied, and go into every export."""

    chain: SupplyChain
    budget: float
    constraints: Constraints
    frontier: Frontier
    solution: Solution
    warnings: tuple[str, ...] = ()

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
    def risk_removed(self) -> float:
        return self.baseline.outcome.risk - self.effect.outcome.risk

    @property
    def net_benefit(self) -> Change | None:
        return net_benefit(self.chain, self.risk_removed, self.solution.cost, self.effect.outcome.exact)

    @cached_property
    def curve(self) -> Frontier:
        """The frontier to show. While it is unproven, this plan can be better value than any of its points."""
        best, stake = self.frontier.best_value, self.chain.greatest_loss
        if (
            best
            and stake
            and (net := self.risk_removed * stake - self.solution.cost) > best.net_benefit + SAME_RISK * stake
        ):
            return replace(
                self.frontier, best_value=BestValue(self.solution.cost, self.effect.outcome.risk * stake, net)
            )
        return self.frontier

    @property
    def left(self) -> float:
        return max(0.0, total(self.budget, -self.solution.cost))

    def money(self, amount: float) -> str:
        return money(amount, self.chain.currency)

    @property
    def sentence(self) -> str:
        return f"{self.headline} {self.decision}".strip()

    @property
    def headline(self) -> str:
        """With losses it leads with money, and `decision` follows. Otherwise it holds the decision."""
        chain, (before, after), start = self.chain, self.risks, f"With {self.money(self.budget)}"
        name, cost = outcome_name(chain), self.solution.cost
        if not self.solution.plan:
            why = "no plan lowers" if self.solution.optimal else "no plan was found that lowers"
            return f"{start}, {why} the {name}: it stays at {before.in_full}."
        if not chain.greatest_loss:
            return f"{start}, {decision_text(chain, self._by_weight, 4)}: the {name} {_movement(before, after)}."
        pays = cost and self.risk_removed > SAME_RISK
        ratio = f": {return_text(chain, self.risk_removed * chain.greatest_loss, cost)}" if pays else ""
        return f"{start}, expected losses {_movement(before, after, ending='')}{ratio}."

    @property
    def decision(self) -> str:
        return f"{order_text(self.chain, self._by_weight, 5)}." if self.chain.greatest_loss else ""

    @property
    def _by_weight(self) -> dict[str, str]:
        return {item.name: item.state for item in self.effect.items}

    @property
    def proof(self) -> str:
        if self.solution.optimal:
            return f"No other plan within this budget has a lower {outcome_name(self.chain)}."
        if self.frontier.optimal:
            best = self.frontier.at(self.budget).risk
            if best < self.solution.risk - SAME_RISK:
                return f"The built-in search does {change_of(self.chain, self.solution.risk - best).size} better."
            return "This method gives no proof, but the built-in search proves that no plan does better."
        if self.solution.bound:
            floor = floor_text(self.chain, self.solution.bound, below=self.solution.risk)
            return f"A better plan may exist, but none within this budget gets below {floor}."
        return "A better plan may exist."

    @property
    def next_step(self) -> str:
        chain, steps, index = self.chain, self.frontier.points, self.frontier.index_at(self.budget)
        if index == len(steps) - 1:
            if not self.frontier.optimal:
                return f"No plan was found that does better with more than {self.money(steps.costs[-1])}."
            return (
                f"More money buys nothing: {self.money(steps.costs[-1])} already "
                f"reaches the floor of {Risk(steps.risks[-1], stake=stake_of(chain)).in_full}."
            )
        now, then = steps[index], steps[index + 1]
        added = {name: state for name, state in then.plan.items() if now.plan.get(name) != state}
        dropped = [name for name in now.plan if name not in then.plan]
        changed = {name: state for name, state in added.items() if name in now.plan and name in chain.measure_by_name}
        parts = {
            "adds": held(chain, {name: state for name, state in added.items() if name not in changed}),
            "changes": [f"{name} to {level}" for name, level in changed.items()],
            "drops": dropped,
        }
        moves = [f"{verb} {listing(names, 3)}" for verb, names in parts.items() if names]
        return (
            f"The next step needs {self.money(total(then.cost, -self.budget))} more, {self.money(then.cost)} in all. "
            f"It {', '.join(moves)}, and takes {change_of(chain, now.risk - then.risk).size} off the "
            f"{outcome_name(chain)}, to {told_apart(risk_at(chain, now), risk_at(chain, then))[1].in_full}."
        )


def risk_at(chain: SupplyChain, point: Point) -> Risk:
    return Risk(point.risk, point.interval, stake=stake_of(chain))


def reaching(chain: SupplyChain, risk: Risk) -> str:
    """As in "a risk of 6%", or "an expected loss of 23 M€ a year"."""
    name = outcome_name(chain)
    return f"{'a' if name == 'risk' else 'an'} {name} of {risk.in_full}"


def floor_text(chain: SupplyChain, bound: float, below: float | None = None) -> str:
    """A lower bound on the chain's outcome, rounded down so that it stays one."""
    if not (stake := stake_of(chain)):
        return percent_floor(bound, below)
    floor = Context(3, ROUND_FLOOR).plus(Decimal(plain_number(bound * stake.greatest)))
    if below is not None and below - bound > SAME_RISK and money(float(floor), stake.currency) == stake.text(below):
        floor = Context(3).next_minus(floor)
    return money(float(floor), stake.currency)


def percent_floor(bound: float, below: float | None = None) -> str:
    """A lower bound in percent, rounded down so that it stays one, and unlike the risk that it lies `below`."""
    figure = Decimal(plain_number(bound))
    floor = Context(3, ROUND_FLOOR).plus(figure)
    if below is not None and below - bound > SAME_RISK and percent(float(floor)) == percent(below):
        # Both round down to one figure, so a step lower is the shortest that is true and looks it.
        floor = Context(3).next_minus(floor)
    return significant(float(floor) * 100) + "%"


def least_budget_text(chain: SupplyChain, frontier: Frontier, wanted: float, as_loss: bool = False) -> str:
    """`wanted` is a risk. It is worded in percent, unless it was asked for `as_loss`."""
    point, last = frontier.cheapest_for(wanted), frontier.points[-1]
    found, stake = point or last, stake_of(chain) if as_loss else None
    goal = Risk(wanted, digits=12, stake=stake).in_full
    # Rounded to the usual digits, a risk could seem to lie on the wrong side of the goal.
    risk = told_apart(Risk(found.risk, found.interval, stake=stake), Risk(wanted, stake=stake))[0]
    if point is None:
        start = (
            f"No budget reaches {goal}. The floor"
            if frontier.optimal
            else f"No plan was found that reaches {goal}. The lowest"
        )
        return f"{start} is {risk.in_full}, for {money(last.cost, chain.currency)}."
    least = "The least budget that reaches" if frontier.optimal else "The least budget found to reach"
    reached = reaching(chain, risk)
    if chain.greatest_loss and not as_loss:
        reached = f"a risk of {risk} and {reaching(chain, risk_at(chain, point))}"
    return (
        f"{least} {goal} is {money(point.cost, chain.currency)}: {decision_text(chain, point.plan, 4)}, for {reached}."
    )


def comparison_text(chain: SupplyChain, frontier: Frontier, effect: Effect) -> str:
    """How a hand-made plan fares against the frontier under the same shocks."""
    best = frontier.at(effect.cost)
    how = decision_text(chain, best.plan, 4, "ing")
    if best.risk < effect.outcome.risk - SAME_RISK:
        reached, own = told_apart(risk_at(chain, best), effect.risk)
        return f"The same money could reach {reached.in_full} instead of {own.figure}, by {how}."
    if spendable(best.cost) < effect.cost and best.risk <= effect.outcome.risk + SAME_RISK:
        return f"The same {outcome_name(chain)} could be had for {money(best.cost, chain.currency)}, by {how}."
    return (
        "No plan does better for this money."
        if frontier.optimal
        else "No plan was found that does better for this money."
    )


def better_plan_text(chain: SupplyChain, solution: Solution, better: Point) -> str:
    reached, own = told_apart(risk_at(chain, better), risk_at(chain, solution.point))
    return (
        f"A better plan: {decision_text(chain, better.plan)}, for {reaching(chain, reached)} instead of {own.figure}."
    )


def constraints_text(chain: SupplyChain, constraints: Constraints) -> str:
    parts = (
        ("Shocks", [shock_text(chain, *shock) for shock in constraints.shocks.items()]),
        ("Pinned", held(chain, constraints.pinned)),
        ("Ruled out", list(constraints.excluded)),
    )
    return " ".join(f"{label}: {listing(names, 12)}." for label, names in parts if names)


def frontier_figures(chain: SupplyChain, frontier: Frontier) -> Figures:
    rows: list[list[Entry]] = []
    steps = list(frontier.points)
    for point, risk in zip(steps, told_apart(*(risk_at(chain, point) for point in steps)), strict=True):
        proof: list[Entry] = ["yes"]
        if not frontier.optimal:
            own, bound = told_apart(risk, Risk(frontier.bound_at(point.cost), stake=risk.stake))
            digits = max(risk.digits, own.digits)
            risk, proof = replace(risk, digits=digits), ["no", replace(bound, digits=digits)]
        rows.append([Money(point.cost, chain.currency), risk, "; ".join(held(chain, point.plan)), *proof])
    bounds = [] if frontier.optimal else ["Lower bound"]
    return Figures(["Cost", outcome_heading(chain), "Plan", "Proven best", *bounds], rows)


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
    name = outcome_name(chain)
    if not scenario.forced:
        options = (("switch on a measure", chain.measures), ("make a hazard strike", chain.hazards))
        offered = listing([*(words for words, some in options if some), "click a participant"], word="or")
        plain = "Click a participant to fund it, or to see what its failure does."
        advice = f"{offered.capitalize()}." if chain.measures or chain.hazards else plain
        return f"With no action, the {name} is {before.in_full}. {advice}"
    shocks = listing([shock_text(chain, *shock) for shock in scenario.shocks.items()], 3)
    funding = f"you {decision_text(chain, scenario.plan, 4)}"
    if scenario.plan and scenario.shocks:
        start = f"If {shocks}, the {name} with no action is {before.in_full}."
        return f"{start} If {funding}, it {_movement(before, after, True)}."
    return f"If {shocks or funding}, the {name} {_movement(before, after)}."


def budget_remark(chain: SupplyChain, cost: float, budget: float) -> str:
    side = "over" if cost > spendable(budget) else "under"
    return f"{money(abs(total(budget, -cost)), chain.currency)} {side} the budget"


def _movement(before: Risk, after: Risk, start_known: bool = False, ending: str = "s") -> str:
    if abs(after.value - before.value) <= SAME_RISK:
        return f"stay{ending} at {before.in_full}"
    start = str(before)
    if before.stake and not before.interval and not (around := around_amount(before.stake.currency))[0]:
        start = start.removesuffix(around[1])  # "from 61 to 23 M€"
    verb = "fall" if after.value < before.value else "rise"
    return f"{verb}{ending}{'' if start_known else f' from {start}'} to {after.in_full}"
