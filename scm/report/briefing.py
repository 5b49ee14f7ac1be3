"""The briefing: one HTML file that opens offline, prints to A4, and contains its model."""

import contextlib
import datetime
import shlex
from collections.abc import Callable

from scm.analysis.answer import Answer, constraints_text, slider_range
from scm.analysis.caveats import caveats, review_figures
from scm.analysis.criticality import criticality, weak_spots
from scm.analysis.methods import check_text, method_name
from scm.analysis.overview import model_figures
from scm.analysis.plans import plan_figures
from scm.analysis.ranking import ranking_figures
from scm.analysis.runners_up import runners_up
from scm.analysis.scenarios import scenario_figures
from scm.analysis.sensitivity import tornado
from scm.analysis.uncertainty import DEFAULT_CONFIDENCE, LABELS, band_budgets, robustness
from scm.charts.comparisons import scenarios_chart
from scm.charts.frontier import Mark, frontier_chart
from scm.charts.insights import criticality_chart, funding_chart, inclusion_chart, tornado_chart
from scm.charts.network import network_chart
from scm.errors import SolverError
from scm.formats import model_json
from scm.inference.crosscheck import cross_check
from scm.model import SupplyChain
from scm.model.hints import hints
from scm.report.pages import script_text, templates
from scm.solvers import Options
from scm.text import listing, plain_number

RUNNER_UP_SECONDS, DRAW_SECONDS = 10, 20
MOST_INPUTS = 40


def briefing(answer: Answer, options: Options, progress: Callable[[float], None] = lambda done: None) -> bytes:
    chain, budget, constraints, frontier = answer.chain, answer.budget, answer.constraints, answer.frontier
    plan, forced = answer.solution.plan, answer.scenario.forced
    conditions, method = constraints_text(chain, constraints), method_name(options, answer.solution.solver)
    ranking = runners_up(
        chain, budget, constraints, seconds=RUNNER_UP_SECONDS, progress=lambda done: progress(done * 0.2)
    )
    budgets = band_budgets(frontier.points.costs, slider_range(frontier)[0])
    spread = robustness(
        chain,
        budget,
        plan,
        constraints,
        budgets,
        seconds=DRAW_SECONDS,
        progress=lambda done: progress(0.2 + done * 0.6),
    )
    entries = criticality(chain, constraints.shocks)
    marks = [] if options.method == "exact" else [Mark(method, budget, answer.solution.point)]
    charts = {
        "frontier": frontier_chart(chain, frontier, budget, marks, conditions=conditions),
        "network": network_chart(chain, answer.scenario),
        "criticality": criticality_chart(chain, entries),
        "funding": funding_chart(chain, frontier, budget),
        "band": frontier_chart(chain, frontier, budget, spread=spread, conditions=conditions, height=340),
        "inclusion": inclusion_chart(chain, spread, plan),
        "scenarios": scenarios_chart(chain),
    }
    with contextlib.suppress(SolverError):
        charts["tornado"] = tornado_chart(chain, tornado(chain, forced), answer.solution.risk)
    try:
        checked = cross_check(chain, forced)
        check, disagrees = check_text(checked), not checked.ok
    except SolverError as error:
        check, disagrees = f"There was no cross-check. {error}", False
    page = templates().get_template("briefing.html")
    return page.render(
        answer=answer,
        chain=chain,
        worst=chain[chain.target].states[-1],
        today=datetime.date.today().isoformat(),
        conditions=conditions,
        charts=charts,
        plan=plan_figures(chain, answer.effect, constraints.pinned),
        weak_spots=weak_spots(chain, entries),
        ranking=ranking_figures(chain, ranking),
        ranking_proven=ranking.proven,
        spread=spread,
        confidence=_confidence(chain),
        scenarios=scenario_figures(chain),
        caveats=caveats(chain),
        to_review=review_figures(chain),
        cautions=_cautions(chain),
        inputs=model_figures(chain, MOST_INPUTS),
        method=f"{method} ({answer.solution.solver})" if options.method == "exact" else method,
        inference="Risks are computed exactly, allowing for shared sources."
        if frontier.exact
        else "Risks are estimated by simulation.",
        check=check,
        disagrees=disagrees,
        command=_command(answer, options),
        model=script_text(model_json.write(chain)),
    ).encode()


def _confidence(chain: SupplyChain) -> str:
    own = [f"{p.name} ({p.confidence})" for p in chain.participants if p.confidence]
    level, meaning = LABELS[chain.confidence or DEFAULT_CONFIDENCE].lower().split(": ")
    source = (
        "The model gives them as" if chain.confidence else "The model does not say how sure they are, so they count as"
    )
    text = f"{source} {level} ({meaning})."
    return f"{text} Except for {listing(own)}." if own else text


def _cautions(chain: SupplyChain) -> list[str]:
    cautions = list(hints(chain)[:5])
    if len(chain.participants) > MOST_INPUTS:
        cautions.append(f"The table lists the {MOST_INPUTS} participants nearest the target.")
    return cautions


def _command(answer: Answer, options: Options) -> str:
    words = ["scm", "solve", "briefing.html", "--budget", plain_number(answer.budget)]
    for flag, plan in (("--shock", answer.constraints.shocks), ("--pin", answer.constraints.pinned)):
        words += [f"{flag}={name}={state}" for name, state in plan.items()]
    words += [f"--exclude={name}" for name in answer.constraints.excluded]
    for name, value in vars(options).items():
        if value != getattr(Options(), name):
            words += [f"--no-{name}"] if value is False else [f"--{name.replace('_', '-')}", str(value)]
    return shlex.join(words)
