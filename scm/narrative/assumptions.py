"""What a model takes for granted, and the figures that could change the advice."""

from scm.analysis.answer import Answer
from scm.analysis.turning_points import STOP_LENGTH, TurningPoint, TurningPoints
from scm.inference import Varied
from scm.model import SupplyChain
from scm.narrative.business_case import difference_text
from scm.narrative.net_benefit import period_text
from scm.narrative.quantities import change_of
from scm.narrative.sensitivity import figure_label, figure_value
from scm.text import counted, days_text, quoted

FEWEST_ASSUMPTIONS, MOST_ASSUMPTIONS = 2, 3


def deciding_assumptions(answer: Answer, turns: TurningPoints | None) -> list[str]:
    """The figures at which the best plan changes. If there are few, what the model takes for granted follows."""
    found = turns.found[:MOST_ASSUMPTIONS] if turns else []
    lines = [_turning_text(answer, point) for point in found]
    if turns and turns.tried and not found:
        lines.append(_steady_text(answer.chain, turns))
    granted = taken_for_granted(answer.chain)[: MOST_ASSUMPTIONS - len(lines)]
    return lines + granted if len(lines) < FEWEST_ASSUMPTIONS else lines


def turning_caveat(turns: TurningPoints | None) -> str:
    if not turns or not turns.found:
        return ""
    return "Another plan would be better if a single figure were off by a factor of two: see the assumptions below."


def _label(chain: SupplyChain, figure: Varied) -> str:
    return "The length of the stop" if figure == STOP_LENGTH else figure_label(chain, figure)


def _turning_text(answer: Answer, point: TurningPoint) -> str:
    chain, objective = answer.chain, answer.chain.objective
    given, moved = (
        days_text(value) if point.of == STOP_LENGTH else figure_value(chain, point.of, value)
        for value in (point.given, point.moved)
    )
    value = {point.given / 2: "half that", point.given * 2: "twice that"}.get(point.moved, moved)
    gain = f"{change_of(point.world, point.gain).size} {objective.unit.per_period}".strip()
    return (
        f"{_label(chain, point.of)}: taken as {given}. At {value}, a better plan "
        f"{difference_text(chain, answer.solution.plan, point.rival)}. Its {objective.noun} is lower by {gain}."
    )


def _steady_text(chain: SupplyChain, turns: TurningPoints) -> str:
    verdict = "No plan does noticeably better" if turns.proven else "No noticeably better plan was found"
    first = _label(chain, turns.tried[0])
    if len(turns.tried) == 1:
        return f"{first}: {verdict.lower()} at half or twice the figure given."
    return (
        f"{verdict} if any one of the {counted(len(turns.tried), 'figure')} that matter most is halved or doubled. "
        f"Check {quoted(first)} first."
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
        "Outages are counted one by one, so two that overlap are not counted as such.": chain.counting
        and not chain.stop,
        "A measure counts from the month when it is ready.": has_build_times and not chain.stop,
        "Every measure that is funded is taken to be ready when the stop begins.": has_build_times and chain.stop,
    }
