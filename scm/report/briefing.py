"""The briefing: one HTML file that opens offline, prints to A4, and contains its model."""

import contextlib
import datetime
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from scm.analysis.answer import Answer
from scm.analysis.uncertainty import DEFAULT_CONFIDENCE
from scm.charts.frontier import Mark, frontier_chart
from scm.clock import Clock, checkpoint
from scm.currency import money
from scm.errors import InputError
from scm.formats.model_file import model_json
from scm.messages import shell_word
from scm.model import SupplyChain
from scm.model.hints import hints
from scm.model.stops import under_stop
from scm.narrative.actions import constraints_text, order_text
from scm.narrative.answer import (
    Card,
    headline_text,
    next_step_text,
    plan_proof_text,
    risks_of,
)
from scm.narrative.business_case import cheaper_plan_text, options_table
from scm.narrative.caveats import assumed_table, caution_line, doubts_table
from scm.narrative.methods import method_name, plain_method_name
from scm.narrative.net_benefit import best_value_text, cash_text, net_benefit_text, period_text
from scm.narrative.overview import model_table
from scm.narrative.plans import plan_table
from scm.narrative.quantities import change_of, told_apart
from scm.narrative.tables import ResultTable, merged
from scm.narrative.uncertainty import CONFIDENCE_MEANINGS
from scm.report.pages import script_text, templates
from scm.report.policy_tables import policy_tables
from scm.report.sections import further_sections
from scm.solvers import Options
from scm.solvers.options import TIME_LIMIT
from scm.text import counted, listing, plain_number

MOST_INPUTS = 40
# The opening sentence names this many items of a plan, and the line under it this many.
NAMED_IN_SENTENCE, NAMED_IN_FULL = 4, 20


def briefing(
    answer: Answer, options: Options, seconds: float = TIME_LIMIT, progress: Callable[[float], None] = lambda done: None
) -> bytes:
    """Sections that do not fit in `seconds` are left out, and named."""
    stored = answer.chain
    with contextlib.suppress(InputError):  # The charts name the model, which here goes by the briefing's title.
        answer = replace(answer, chain=replace(stored, name=answer.title)) if answer.title else answer
    chain, constraints, frontier = answer.chain, answer.constraints, answer.curve
    conditions, method = constraints_text(chain, constraints), method_name(options, answer.solution.solver)
    series = plain_method_name(options, answer.solution.solver)
    marks = [] if options.method == "exact" else [Mark(series, answer.budget, answer.solution.point)]
    clock, plan = Clock(seconds), answer.solution.plan
    with clock.required("write a briefing on this model"):
        essentials = {
            "model": script_text(model_json.write(under_stop(stored, None))),
            "headline": headline_text(answer),
            "in_full": order_text(chain, plan, NAMED_IN_FULL) if len(plan) > NAMED_IN_SENTENCE else "",
            "cards": _cards(answer),
            "plan": plan_table(chain, answer.effect, constraints.pinned),
            "options": options_table(answer) if chain.objective.has_net_benefit and answer.has_options else None,
            "cheaper": cheaper_plan_text(answer),
            "curve": frontier_chart(chain, frontier, answer.budget, marks, conditions=conditions, height=350),
            "cautions": _cautions(chain),
        }
        checkpoint()
    sections = further_sections(answer, clock, progress)
    caution = caution_line(chain)
    page = templates().get_template("briefing.html")
    return page.render(
        answer=answer,
        chain=chain,
        next_step=next_step_text(answer),
        proof=plan_proof_text(answer),
        meaning=chain.objective.definition,
        best_value=best_value_text(chain, frontier),
        assumptions=_assumptions(chain),
        policy={title: _first_rows(table) for title, table in policy_tables(chain).items()},
        today=datetime.date.today().isoformat(),
        conditions=conditions,
        **essentials,
        **sections,
        confidence=_confidence(chain),
        caveats=[*answer.warnings, *[f"{caution} The annex lists them."] * bool(caution)],
        assumed=assumed_table(chain),
        to_review=doubts_table(chain),
        inputs=merged(model_table(chain, MOST_INPUTS, brief=True)),
        method=method,
        inference=_inference(answer),
        command=_command(answer, options),
    ).encode()


def _inference(answer: Answer) -> str:
    if not answer.frontier.exact:
        return "Risks are estimated by simulation."
    if answer.chain.stop:
        return "The stop is worked out day by day."
    if answer.chain.counting:
        return "Each outage is worked out day by day, and the year is their sum."
    return "Risks are computed exactly, allowing for shared sources."


def _cards(answer: Answer) -> list[Card]:
    """What the plan costs and saves."""
    chain, (before, after) = answer.chain, risks_of(answer)
    saved = change_of(chain, answer.risk_removed)
    rough, period = "" if saved.exact else "estimated", saved.unit.per_period
    verb = "adds" if saved.value < 0 else "saves" if chain.objective.in_money else "removes"
    left = f"and leaves {money(answer.left, chain.money)}"
    cards = [
        Card("It costs", money(answer.solution.cost, chain.money), cash_text(chain, answer.solution.plan) or left),
        Card(f"It {verb}", saved.size, f"{period} {rough}"),
        Card(chain.objective.heading, after.short, f"{rough and rough + ', '}from {before.short}"),
    ]
    if chain.objective.has_days_and_money:
        before, after = told_apart(*(replace(risk, unit=chain.objective.chance_unit) for risk in (before, after)))
        weighted = ", weighted by loss" if chain.further_targets else ""
        remark = f"{rough and rough + ', '}from {before.short}{weighted}"
        cards[-1] = Card(chain.objective.words.heading, after.short, remark)
    if net := net_benefit_text(answer):
        cards.append(Card("Net benefit", net, chain.objective.horizon))
    return cards


def _confidence(chain: SupplyChain) -> str:
    counts = Counter(p.confidence for p in chain.participants if p.confidence)
    own = [
        f"{counted(count, 'participant')} that count{'s' * (count == 1)} as {_explained(level)}"
        for level, count in counts.items()
    ]
    levels = {p.confidence or chain.confidence or DEFAULT_CONFIDENCE for p in chain.participants}
    # Hazards and measures are as sure as the model is.
    if own and len(levels) == 1 and not (chain.hazards or chain.measures):
        return f"They all count as {_explained(levels.pop())}."
    source = (
        "The model gives them as" if chain.confidence else "The model does not say how sure they are, so they count as"
    )
    text = f"{source} {_explained(chain.confidence or DEFAULT_CONFIDENCE)}."
    return f"{text} The exceptions are {listing(own)}." if own else text


def _explained(confidence: str) -> str:
    return f"{confidence} ({CONFIDENCE_MEANINGS[confidence]})"


def _assumptions(chain: SupplyChain) -> list[str]:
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


def _first_rows(table: ResultTable) -> tuple[ResultTable, int]:
    """As many as a reader will go through, and how many more there are."""
    return ResultTable(table.header, table.rows[:MOST_INPUTS]), max(0, len(table.rows) - MOST_INPUTS)


def _cautions(chain: SupplyChain) -> list[str]:
    cautions = list(hints(chain)[:5])
    if len(chain.participants) > MOST_INPUTS:
        cautions.append(
            f"The table lists the {MOST_INPUTS} participants nearest the target{'s' if chain.further_targets else ''}."
        )
    return cautions


def _command(answer: Answer, options: Options) -> str:
    words = ["scm", "solve", "briefing.html", "--budget", plain_number(answer.budget)]
    for flag, plan in (("--shock", answer.constraints.shocks), ("--pin", answer.constraints.pinned)):
        words += [f"{flag}={name}={state}" for name, state in plan.items()]
    words += [f"--exclude={name}" for name in answer.constraints.excluded]
    if stop := answer.chain.stop:
        words += [*(f"--stop={name}" for name in stop.names), "--days", plain_number(stop.days)]
        words += ["--depth", plain_number(stop.depth)] if stop.depth < 1 else []
    for name, value in vars(options).items():
        if value != getattr(Options(), name):
            words += [f"--no-{name}"] if value is False else [f"--{name.replace('_', '-')}", str(value)]
    return " ".join(map(shell_word, words))
