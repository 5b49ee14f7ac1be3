"""Laws over the pages and the examples: a downloaded chart says what it rests on."""

import html
from dataclasses import replace

import plotly.graph_objects as go
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from scm.analysis.bad_years import bad_years
from scm.analysis.uncertainty import robustness
from scm.bundled import example
from scm.charts.theme import captioned
from scm.model import Constraints, Plan, Scenario, Stop
from scm.narrative.actions import option_names, shock_text, stop_clause
from scm.narrative.answer import headline_text
from scm.narrative.caption import Caption
from scm.solvers import Options, frontier, solve
from scm.ui.tab.address import View
from scm.ui.tab.document import Document
from scm.ui.tab.session import Session
from scm.ui.tab.workspace import Workspace
from scm.ui.widgets import components
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job
from tests.browser.waiting import PATIENCE_SECONDS
from tests.example_answers import NAMES, answer_at

QUICK_JOBS = {
    "bad_years": lambda chain, scenario, *_: bad_years(chain, scenario, 200),
    "robustness": lambda chain, budget, plan, conditions, *_: robustness(chain, budget, plan, conditions, [budget], 1),
    "solve": lambda chain, budget, options, conditions: (
        options.method == "ga" and solve(chain, budget, options, conditions)
    ),
}
TOPICS = ["Where is the chain weak?", "Why this plan?", "Would the plan hold?"]


def page(name):
    import runpy

    from scm.bundled import page_file
    from scm.ui.tab.session import session

    session().begin_run()
    runpy.run_path(str(page_file(name)))


@pytest.fixture
def captions_on(monkeypatch):
    """Draws a page, with small jobs done on the spot, and gives the words under each downloaded chart's title."""
    found = {}

    def chart(drawn, caption, **_):
        subtitle = go.layout.Title(captioned(drawn, caption)["title"]).subtitle.text
        found[drawn.name] = html.unescape(subtitle.replace("-<br>", "-").replace("<br>", " "))

    def request(key, task, *arguments):
        value = task in QUICK_JOBS and QUICK_JOBS[task](*arguments)
        return Job(key, (), value=value) if value else Job(key, (), error="Left out.")

    def draw(session, name):
        found.clear()
        app = AppTest.from_function(page, args=(name,), default_timeout=PATIENCE_SECONDS)
        app.session_state["session"] = session
        assert not app.run().exception
        return dict(found)

    monkeypatch.setattr(st.components.v2, "component", lambda *_, **__: lambda **_: None)
    monkeypatch.setattr(components, "component", lambda _: lambda **_: None)
    monkeypatch.setattr(components, "chart", chart)
    monkeypatch.setattr(page_side, "request", request)
    monkeypatch.setattr(page_side, "cross_check", lambda _: None)
    return draw


def assert_all_say(captions, *parts):
    assert captions
    assert [(chart, part) for chart, text in captions.items() for part in parts if part not in text] == []


@pytest.mark.parametrize("name", ["hospital-supplies", "paper-2-3-1"])
def test_every_chart_names_its_model_budget_plan_conditions_stop_and_method(name, captions_on, tmp_path):
    chain = example(name)
    victim, stopped = chain.downstream_order[:2]
    shocks = Plan({victim.name: victim.states[-1]})
    banned = next(option for option in reversed(list(chain.names)) if chain.for_sale(option))
    conditions = Constraints(shocks, excluded=(banned,))
    best = frontier(chain, constraints=conditions).points[1]
    chain = replace(chain, scenarios=(Scenario("Kept", best.plan, shocks),))
    stop = Stop((stopped.name,), 60) if chain.timed else None
    session = Session(Document.create(Workspace(tmp_path), chain))
    session.view = View(best.cost, Scenario("", best.plan, shocks), conditions, stop)
    session.options = Options(method="ga", generations=2, population=6)
    session.memory["compared"] = chain.fingerprint, best.cost, conditions, session.options
    always = f"Model: {chain.name}.", f"Shocks: {shock_text(chain, *next(iter(shocks.items())))}."
    solved, plan = (*always, "Budget: ", f"Ruled out: {banned}."), option_names(chain, best.plan)

    for solving in ("budget", "methods"):
        assert_all_say(captions_on(session, solving), *solved, "Plan: ", "Method: Genetic algorithm")
    for topic in TOPICS:
        session.view = replace(session.view, topic=topic)
        captions = captions_on(session, "insights")
        assert_all_say(captions, *solved, *plan, "Method: Built-in search, whose plan is proven best")
        assert ("not in place" in captions.get("criticality", "")) == (topic == TOPICS[0])
    captions = captions_on(session, "what_if")
    assert_all_say({"scenarios": captions.pop("scenarios")}, *always, *plan)
    assert_all_say(captions, *always, *plan, *([stop_clause(chain, stop)] if stop else []))
    assert "Budget: " in captions["risk-and-budget"]


@pytest.mark.parametrize("name", NAMES)
def test_a_caption_has_the_budget_of_the_headline_and_every_funded_option(name):
    answer = answer_at(name)
    budget, text = headline_text(answer).removeprefix("With ").partition(", ")[0], Caption.of(answer).text
    assert text.startswith(f"Model: {answer.chain.name}. Budget: {budget}. Plan: ")
    assert_all_say({name: text}, *option_names(answer.chain, answer.solution.plan))
