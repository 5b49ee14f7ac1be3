"""The parts of a note or a briefing that take time. Each is made if it fits in the time that is left."""

import contextlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from scm.analysis.answer import Answer
from scm.analysis.bad_years import bad_years
from scm.analysis.criticality import all_causes
from scm.analysis.gains import gains
from scm.analysis.runners_up import runners_up
from scm.analysis.sensitivity import tornado
from scm.analysis.stops import contenders
from scm.analysis.switching import switching_values
from scm.analysis.turning_points import turning_points
from scm.analysis.uncertainty import Robustness, robustness
from scm.analysis.unfunded import unfunded
from scm.charts.bad_years import exceedance_chart
from scm.charts.comparisons import scenarios_chart
from scm.charts.funding import funding_chart
from scm.charts.network import network_chart
from scm.charts.rankings import criticality_chart, measures_chart
from scm.charts.sensitivity import tornado_chart
from scm.charts.stops import timeline_chart
from scm.charts.theme import Chart
from scm.clock import Clock, checkpoint
from scm.errors import SolverError, TimeLimitError
from scm.model import Stop
from scm.model.stops import under_stop
from scm.narrative.assumptions import lengths_caveat
from scm.narrative.bad_years import bad_year_text, disagreements
from scm.narrative.business_case import switching_note, switching_table, switching_text
from scm.narrative.featured import chosen_scenario, featured
from scm.narrative.gains import gains_table, largest
from scm.narrative.hazards import stress_note, stress_table
from scm.narrative.main_findings import what_remains
from scm.narrative.methods import check_scope, check_text
from scm.narrative.runners_up import ranking_table
from scm.narrative.scenarios import saved_stops, scenario_table
from scm.narrative.stop_plans import contenders_table, contenders_text
from scm.narrative.stops import stop_note, stop_table, stops_table
from scm.narrative.uncertainty import range_text, regret_text
from scm.narrative.weak_spots import weak_spots
from scm.solvers import frontier
from scm.solvers.dispatch import read_off
from scm.text import percent
from scm.tolerances import SAME_RISK
from scm.worker import Worker

RUNNER_UP_SECONDS, DRAW_SECONDS, OTHER_AIM_SECONDS = 10, 20, 10
# With fewer, "9 of 10 trials" would say more than is known.
LEAST_DRAWS = 10
# A page is for reading, and the dashboard has the rest.
MOST_BARS, MOST_REMAINING, MOST_SWINGS = 10, 6, 6
MOST_TARGETS = 12
Section = dict[str, Any]
Progress = Callable[[float], None]
Maker = Callable[[Answer, Clock], Section | None]


def further_sections(answer: Answer, wanted: Mapping[str, Maker], clock: Clock, progress: Progress) -> Section:
    """What the sections found, and the cross-check. `left_out` names what there was no time for."""
    found: Section = {"left_out": []}
    # pgmpy takes seconds to import and cannot be interrupted, so it works beside us.
    checker = Worker("scm.inference:cross_check", answer.chain, answer.scenario.forced)
    try:
        sections = _sections_for(answer, wanted)
        for number, (title, make) in enumerate(sections.items()):
            section = None
            # Those of the summary come first, and none of them may take all the time.
            own = clock.share(0.5) if title in IN_THE_SUMMARY else clock
            with contextlib.suppress(TimeLimitError), own.attempt():
                checkpoint()
                section = make(answer, own)
            if section is None:
                found["left_out"].append(title)
            else:
                found |= section
            progress((number + 1) / (len(sections) + 1))
        return found | _cross_check(answer, checker, clock)
    finally:
        checker.stop()


def _sections_for(answer: Answer, wanted: Mapping[str, Maker]) -> dict[str, Maker]:
    """Without those that this model has nothing for, which would otherwise be named as left out."""
    needs: dict[object, object] = {
        _both_aims: _featured_stop(answer) and answer.has_options,
        _gains: answer.chain.further_targets and answer.solution.plan,
        _funding: len(answer.frontier.points) > 1,
        _scenarios: len(answer.chain.scenarios) > len(saved_stops(answer.chain)),
        _stress: answer.chain.hazards,
        _measures: answer.chain.measures,
        _featured: answer.featured or answer.chain.stop or answer.chain.hazards or saved_stops(answer.chain),
        # If a plan is beaten as the figures stand, no change in them is to blame.
        _turning_points: answer.has_options and answer.frontier.exact and not answer.better,
        _stop_in_full: answer.chain.timed,
        _lengths: answer.chain.timed,
        _bad_years: answer.chain.timed,
        _switching: answer.chain.objective.in_money and answer.solution.cost and answer.frontier.exact,
    }
    if answer.chain.stop:
        needs |= dict.fromkeys(ABOUT_THE_AVERAGE_YEAR, False)
    return {title: make for title, make in wanted.items() if needs.get(make, True)}


def _cross_check(answer: Answer, checker: Worker, clock: Clock) -> Section:
    try:
        if not checker.finished(wait=max(clock.left, 0)):
            raise TimeLimitError("It did not finish within the time limit.")
        checked = checker.result()
    except SolverError as error:
        return {"check": f"There was no cross-check. {error}", "checked": False, "disagrees": False}
    return {
        "check": check_text(answer.chain, checked),
        "checked": check_scope(answer.chain, checked) + ".",
        "disagrees": not checked.ok,
    }


def _if_several(chart: Chart) -> Chart | None:
    """A chart of one bar says nothing that its title does not."""
    return chart if chart.figure["layout"]["yaxis"]["tickvals"][1:] else None


def _gains(answer: Answer, clock: Clock) -> Section:
    found = gains(answer.chain, answer.scenario)
    return {
        "gains": gains_table(answer.chain, largest(found, MOST_REMAINING)),
    }


def _stress(answer: Answer, clock: Clock) -> Section:
    chain, scenario = answer.chain, answer.scenario
    return {"stress": stress_table(chain, scenario), "stress_note": stress_note(chain, scenario)}


def _measures(answer: Answer, clock: Clock) -> Section:
    return {"measures": _if_several(measures_chart(answer.chain, answer.constraints.shocks, answer.solution.plan))}


def _featured_stop(answer: Answer) -> Stop | None:
    """If the scenario is a stop under the answer's own shocks, so that plans for it meet the answer's conditions."""
    chosen = chosen_scenario(answer) if answer.chain.objective.in_days else None
    return chosen.stop if chosen and chosen.shocks == answer.constraints.shocks else None


def _both_aims(answer: Answer, clock: Clock) -> Section:
    other = under_stop(answer.chain, None if answer.chain.stop else _featured_stop(answer))
    curve = frontier(other, max(0.1, min(OTHER_AIM_SECONDS, clock.left / 5)), answer.constraints)
    best = read_off(other, curve, answer.budget, answer.constraints, clock.left / 20)
    rival = Answer(other, answer.budget, answer.constraints, curve, best)
    for_stop, for_year = (answer, rival) if answer.chain.stop else (rival, answer)
    found = contenders(for_stop, for_year)
    return {
        "contenders": contenders_table(for_stop.chain, found),
        "contenders_text": contenders_text(for_stop, found),
    }


def _featured(answer: Answer, clock: Clock) -> Section:
    chosen = chosen_scenario(answer)
    return {"featured": featured(answer, chosen)} if chosen else {}


def _unfunded(answer: Answer, clock: Clock) -> Section:
    return {"unfunded": unfunded(answer)}


def _turning_points(answer: Answer, clock: Clock) -> Section:
    return {"turning_points": turning_points(answer)}


def _lengths(answer: Answer, clock: Clock) -> Section:
    return {"lengths": lengths_caveat(answer)}


def _stop_in_full(answer: Answer, clock: Clock) -> Section:
    """The featured stop with the recommended plan, and every saved stop with its own."""
    chain, chosen = answer.chain, chosen_scenario(answer)
    found: Section = {"stops": stops_table(chain, saved_stops(chain))}
    if chosen and chosen.stop:
        scenario = featured(answer, chosen).scenario
        found |= {"timeline": timeline_chart(chain, scenario), "stop_note": stop_note(chain, scenario)}
        if 1 < len(chain.targets) <= MOST_TARGETS:
            found["each_target"] = stop_table(chain, scenario)
    return found


def _bad_years(answer: Answer, clock: Clock) -> Section | None:
    with clock.share(0.6).attempt():
        found = bad_years(answer.chain, answer.scenario)
        return {
            "bad_year": bad_year_text(answer.chain, found),
            "exceedance": exceedance_chart(answer.chain, found, 280),
            "second_opinion": disagreements(answer.chain, found),
        }
    return None


def _switching(answer: Answer, clock: Clock) -> Section | None:
    with clock.share(0.4).attempt():
        found = switching_values(answer)
        texts = switching_text(answer.chain, found), switching_note(found)
        return {"switching": switching_table(answer, found), "switching_texts": texts}
    return None


def _why(answer: Answer, clock: Clock) -> Section:
    chain, plan = answer.chain, answer.solution.plan
    entries = all_causes(chain, answer.constraints.shocks)
    # Far enough down the ranking to show the funded ones, where a page has room for that.
    last_funded = max((place for place, entry in enumerate(entries, 1) if entry.name in plan), default=0)
    most = min(max(MOST_BARS, last_funded), 2 * MOST_BARS)
    return {"criticality": _if_several(criticality_chart(chain, entries, funded=plan, most=most))}


def _remaining(answer: Answer, clock: Clock) -> Section:
    chain, forced = answer.chain, answer.scenario.forced
    entries = all_causes(chain, forced)
    return {
        "remains": what_remains(answer),
        "weak_spots": weak_spots(chain, entries, plan=forced),
    }


def _funding(answer: Answer, clock: Clock) -> Section:
    return {"funding": _if_several(funding_chart(answer.chain, answer.frontier, answer.budget))}


def _scenarios(answer: Answer, clock: Clock) -> Section:
    return {"scenarios_chart": scenarios_chart(answer.chain), "scenarios": scenario_table(answer.chain)}


def _network(answer: Answer, clock: Clock) -> Section:
    return {"network": network_chart(answer.chain, replace(answer.scenario, stop=answer.chain.stop))}


def _tornado(answer: Answer, clock: Clock) -> Section:
    if not answer.frontier.exact:
        return {}
    swings = tornado(answer.chain, answer.scenario.forced, MOST_SWINGS)
    return {"tornado": _if_several(tornado_chart(answer.chain, swings, answer.solution.risk))}


def _runners_up(answer: Answer, clock: Clock) -> Section:
    seconds = min(RUNNER_UP_SECONDS, clock.left / 3)
    ranking = runners_up(answer.chain, answer.budget, answer.constraints, answer.solution, seconds=seconds)
    return {"ranking": ranking_table(answer.chain, ranking), "ranking_proven": ranking.proven}


def trials(answer: Answer, clock: Clock, progress: Progress) -> Section | None:
    """They go on past their usual time until there are enough. None means that the clock ran out first."""
    with contextlib.suppress(TimeLimitError), clock.attempt():
        checkpoint()
        spread = robustness(
            answer.chain,
            answer.budget,
            answer.solution.plan,
            answer.constraints,
            [answer.budget],
            seconds=min(DRAW_SECONDS, clock.left * 0.8),
            progress=progress,
            required=LEAST_DRAWS,
        )
        return _trial_texts(answer, spread)
    return None


def _trial_texts(answer: Answer, spread: Robustness) -> Section:
    chain = answer.chain
    reach = range_text(chain, spread, answer.budget)
    # "Within so much of the best" alone can sound safer than it is.
    often = f"It is itself the best{'' if spread.proven else ' found'} in {percent(spread.share_best)} of them."
    return {
        "spread": spread,
        "regret": regret_text(chain, spread),
        "how_often": often if spread.usual_regret > SAME_RISK else "",
        # Searches that were cut short would overstate it.
        "reach": f"In 9 of 10 trials, the least {chain.objective.name} for this budget is {reach}." * spread.proven,
    }


IN_THE_SUMMARY: dict[str, Maker] = {
    "the scenario": _featured,
    "what is not funded": _unfunded,
    "how much the lengths of outages matter": _lengths,
    "which figures could change the advice": _turning_points,
    "the bad year": _bad_years,
}
SECTIONS: dict[str, Maker] = {
    **IN_THE_SUMMARY,
    "who gains": _gains,
    "the stop day by day": _stop_in_full,
    "the best plans for the stop and for the average year": _both_aims,
    "the stress table": _stress,
    "what causes the risk": _why,
    "why these measures": _measures,
    "the risks that remain": _remaining,
    "what is funded at other budgets": _funding,
    "the scenarios": _scenarios,
    "the picture of the chain": _network,
    "which figures matter": _tornado,
    "the switching values": _switching,
    "the runner-up plans": _runners_up,
}
ABOUT_THE_AVERAGE_YEAR = (_why, _measures, _remaining, _scenarios, _tornado, _lengths, _bad_years, _switching)
