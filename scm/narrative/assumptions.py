"""What a model takes for granted, and the figures that could change the advice."""

from scm.analysis.answer import Answer
from scm.analysis.turning_points import FAR, NEAR, STOP_LENGTH, TurningPoint, TurningPoints, cost_overrun
from scm.analysis.varying import with_fixed_lengths
from scm.inference import Varied, risks
from scm.model import SupplyChain
from scm.narrative.business_case import difference_text
from scm.narrative.net_benefit import period_text
from scm.narrative.outcome_text import reaching
from scm.narrative.quantities import NEGLIGIBLE, change_of, risk_at, risk_of, told_apart
from scm.narrative.sensitivity import figure_label, figure_value
from scm.solvers import Point
from scm.text import counted, days_text, quoted
from scm.tolerances import SAME_RISK

FEWEST_ASSUMPTIONS, MOST_ASSUMPTIONS = 2, 3
# If fixed lengths would move the outcome by this share of it, the reader is told.
LENGTHS_MATTER = 0.1
# For each factor: a figure that is divided by it, and one that is multiplied.
OFF_BY = {NEAR: ("half", "twice"), FAR: ("a fifth of", "five times")}


def deciding_assumptions(answer: Answer, turns: TurningPoints | None) -> list[str]:
    """The figures at which the best plan changes. If there are few, what the model takes for granted follows."""
    lines = [_turning_text(answer, point) for point in turns.found] if turns else []
    if overrun := cost_overrun(answer):
        lines.insert(min(len(lines), MOST_ASSUMPTIONS - 1), _overrun_text(answer, *overrun))
    if turns and turns.tried and not turns.found:
        lines.append(_steady_text(answer.chain, turns))
    if len(lines) < FEWEST_ASSUMPTIONS:
        lines += taken_for_granted(answer.chain)[: FEWEST_ASSUMPTIONS - len(lines)]
    return lines[:MOST_ASSUMPTIONS]


def turning_caveat(turns: TurningPoints | None) -> str:
    """To stand beside the recommendation, if it takes little to change it."""
    if turns and any(point.given / NEAR <= point.moved <= point.given * NEAR for point in turns.found):
        return f"The advice could change if one figure is off by a factor of {NEAR}. The assumptions below say which."
    return ""


def lengths_caveat(answer: Answer) -> str:
    """A file gives one length for an outage, and few readers expect that to be taken as a mean."""
    chain, risk = answer.chain, answer.solution.risk
    before, after = risks(with_fixed_lengths(chain), [answer.constraints.shocks, answer.scenario.forced])
    if abs(after - risk) <= max(SAME_RISK, LENGTHS_MATTER * risk):
        return ""
    outcome = risk_of(chain, after).in_full
    if answer.solution.plan:
        outcome = f"{risk_of(chain, before)} with no action, and {outcome} with the plan"
    return (
        "Outages are taken to vary in length: many are short, and a few far longer than the mean that is given. "
        f"If each lasted exactly that mean, the {chain.objective.name} would be {outcome}."
    )


def _overrun_text(answer: Answer, rise: int, instead: Point) -> str:
    chain = answer.chain
    # The last options of the best plan that fits can buy next to nothing, and naming them would mislead.
    instead = answer.frontier.cheapest_for(instead.risk * (1 + NEGLIGIBLE)) or instead
    outcome = told_apart(risk_at(chain, instead), risk_at(chain, answer.solution.point), ignoring=NEGLIGIBLE)[0]
    return (
        f"Costs: if they are all {rise}% higher, the plan no longer fits the budget. One that fits "
        f"{difference_text(chain, answer.solution.plan, instead.plan)}. It leaves {reaching(chain, outcome)}."
    )


def _label(chain: SupplyChain, figure: Varied) -> str:
    return "The length of the stop" if figure == STOP_LENGTH else figure_label(chain, figure)


def _turning_text(answer: Answer, point: TurningPoint) -> str:
    chain, objective = answer.chain, answer.chain.objective
    given, moved = (
        days_text(value) if point.of == STOP_LENGTH else figure_value(chain, point.of, value)
        for value in (point.given, point.moved)
    )
    for factor, (less, more) in OFF_BY.items():
        moved = {point.given / factor: f"{less} that", point.given * factor: f"{more} that"}.get(point.moved, moved)
    gain = f"{change_of(point.world, point.gain).size} {objective.unit.per_period}".strip()
    return (
        f"{_label(chain, point.of)}: taken as {given}. At {moved}, a better plan "
        f"{difference_text(chain, answer.solution.plan, point.rival)}. Its {objective.noun} is lower by {gain}."
    )


def _steady_text(chain: SupplyChain, turns: TurningPoints) -> str:
    verdict = "No plan does noticeably better" if turns.proven else "No noticeably better plan was found"
    first, off = _label(chain, turns.tried[0]), f"is off by a factor of {turns.factor} either way"
    if len(turns.tried) == 1:
        return f"{first}: {verdict.lower()} if it {off}."
    return (
        f"{verdict} if any one of the {counted(len(turns.tried), 'figure')} that matter most {off}. "
        f"Check this one first: {quoted(first)}."
    )


def taken_for_granted(chain: SupplyChain) -> list[str]:
    """Those that apply to this model."""
    protects = not chain.measures or any(map(chain.for_sale, chain.by_name))
    objective = chain.objective
    lines = {
        "A protected participant stays in its state for certain, whatever happens.": protects,
        **(_about_days(chain) if chain.timed else _about_chances(chain)),
        period_text(chain): period_text(chain),
        f"An expected loss is an average. One bad {objective.words.span} can cost far more.": objective.has_net_benefit,
        "Targets' losses add up."
        if chain.objective.in_money
        else "Every target counts the same.": chain.further_targets,
        "Losses and chances are rounded, so they may not add up exactly.": True,
    }
    return [line for line, applies in lines.items() if applies]


def _about_causes(chain: SupplyChain) -> dict[str, object]:
    channels = "the links shown, and through the hazards" if chain.hazards else "the links shown"
    return {
        f"Disruption spreads only along {channels}. Apart from them, participants fail independently.": True,
        "Hazards strike independently of each other.": len(chain.hazards) > 1,
    }


def _about_chances(chain: SupplyChain) -> dict[str, object]:
    unsaid = "how long a disruption lasts" + ("" if chain.objective.in_money else ", or what it costs")
    return {
        "A measure helps in part: it blocks one cause with the chance given, independently of all else. "
        "A supplier that is brought in has risks of its own.": chain.measures,
        **_about_causes(chain),
        f"The model covers one period. It does not say {unsaid}.": True,
    }


def _about_days(chain: SupplyChain) -> dict[str, object]:
    has_build_times = any(measure.ready_months for measure in chain.measures)
    alone = "Nothing else fails during the stop. How likely it is does not count, so there is no net benefit."
    return {
        **({alone: True} if chain.stop else _about_causes(chain)),
        "Stock is full when an outage begins, and a second source delivers from the first day.": not chain.counting,
        "Stock is full when an outage begins. A second source covers the share, and starts on the day, that is "
        "given for it. If none is, it delivers all that is missing from the first day.": chain.counting,
        "The length of an outage is a mean. Unless the model says otherwise, many are short and a few far longer.": (
            not chain.stop
        ),
        "Outages are counted one by one, so two that overlap are not counted as such.": chain.counting
        and not chain.stop,
        "A measure counts from the month when it is ready.": has_build_times and not chain.stop,
        "Every measure that is funded is taken to be ready when the stop begins.": has_build_times and chain.stop,
    }
