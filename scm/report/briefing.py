"""The briefing: one HTML file that opens offline, prints to A4, and contains its model."""

import contextlib
import math
from collections import Counter
from dataclasses import replace

from scm.analysis.answer import Answer
from scm.analysis.uncertainty import DEFAULT_CONFIDENCE
from scm.charts.frontier import Mark, frontier_chart
from scm.clock import Clock, checkpoint
from scm.errors import InputError
from scm.formats.model_file import model_json
from scm.messages import shell_word
from scm.model import SupplyChain
from scm.model.hints import hints
from scm.model.stops import under_stop
from scm.narrative.actions import constraints_text
from scm.narrative.answer import (
    plan_proof_text,
)
from scm.narrative.assumptions import taken_for_granted
from scm.narrative.caveats import assumed_table, doubts_table
from scm.narrative.methods import method_name, plain_method_name
from scm.narrative.net_benefit import best_value_text
from scm.narrative.overview import model_table
from scm.narrative.plans import plan_table
from scm.narrative.tables import ResultTable, merged
from scm.narrative.uncertainty import CONFIDENCE_MEANINGS
from scm.report.pages import script_text, templates
from scm.report.policy_tables import policy_tables
from scm.report.sections import SECTIONS, Progress, further_sections, trials
from scm.report.summary import summary_of
from scm.solvers import Options
from scm.solvers.options import TIME_LIMIT
from scm.text import counted, listing, plain_number

MOST_INPUTS = 40
# The share of the progress bar that the sections take. The trials have the rest.
BEFORE_TRIALS = 0.7


def briefing(
    answer: Answer,
    options: Options,
    seconds: float = TIME_LIMIT,
    progress: Progress = lambda done: None,
    waits_for_trials: bool = False,
) -> bytes:
    """Sections that do not fit in `seconds` are left out, and named. So are the trials, unless it waits for them."""
    stored = answer.chain
    with contextlib.suppress(InputError):  # The charts name the model, which here goes by the briefing's title.
        answer = replace(answer, chain=replace(stored, name=answer.title)) if answer.title else answer
    chain, constraints, frontier = answer.chain, answer.constraints, answer.curve
    conditions, method = constraints_text(chain, constraints), method_name(options, answer.solution.solver)
    series = plain_method_name(options, answer.solution.solver)
    marks = [] if options.method == "exact" else [Mark(series, answer.budget, answer.solution.point)]
    clock = Clock(seconds)
    with clock.required("write a briefing on this model"):
        essentials = {
            "model": script_text(model_json.write(under_stop(stored, None))),
            "plan": plan_table(chain, answer.effect, constraints.pinned),
            "curve": frontier_chart(chain, frontier, answer.budget, marks, conditions=conditions, height=350),
            "cautions": _cautions(chain),
        }
        checkpoint()
    sections = further_sections(answer, SECTIONS, clock, lambda done: progress(BEFORE_TRIALS * done))
    if not chain.stop:
        patience = Clock(math.inf) if waits_for_trials else clock
        tried = trials(answer, patience, lambda done: progress(BEFORE_TRIALS + (1 - BEFORE_TRIALS) * done))
        if tried is None:
            sections["left_out"].append("whether the plan stays good if the figures are off")
        else:
            sections |= tried
    page = templates().get_template("briefing.html")
    return page.render(
        summary=summary_of(answer, sections),
        answer=answer,
        chain=chain,
        proof=plan_proof_text(answer),
        meaning=chain.objective.definition,
        best_value=best_value_text(chain, frontier),
        assumptions=taken_for_granted(chain),
        policy={title: _first_rows(table) for title, table in policy_tables(chain).items()},
        **essentials,
        **sections,
        confidence=_confidence(chain),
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
