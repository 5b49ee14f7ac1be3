import contextlib
import random
from dataclasses import replace

import pytest

from scm.bundled import example
from scm.errors import InputError
from scm.formats.model_file import model_json
from scm.model import Plan, Scenario, Table
from scm.model.edits import echelons, links, participants, scenarios, states
from scm.model.edits.history import History
from scm.model.edits.references import renamed
from scm.model.hints import grown_tables, hints
from tests.chains import diamond, random_chain, random_plan
from tests.oracle import Enumeration


def random_edit(chain, rng):
    one, other = rng.choice(chain.participants), rng.choice(chain.participants)
    word, state, level = f"w{rng.randrange(9)}", rng.choice(one.states), rng.randint(1, chain.echelon_count)
    return rng.choice(
        [
            lambda: participants.add_participant(chain, word, level),
            lambda: renamed(chain, one.name, word),
            lambda: participants.remove_participant(chain, one.name),
            lambda: participants.rule_to_table(chain, one.name),
            lambda: participants.update(chain, one.name, echelon=level),
            lambda: links.add_link(chain, one.name, other.name),
            lambda: links.remove_link(chain, one.name, other.name),
            lambda: states.add_state(chain, one.name, word),
            lambda: states.remove_state(chain, one.name, state),
            lambda: states.rename_state(chain, one.name, state, word),
            lambda: states.with_worst_last(chain, {one.name: state}),
            lambda: echelons.add_echelon(chain, level, word),
            lambda: echelons.rename_echelon(chain, level, word),
            lambda: echelons.remove_echelon(chain, level),
            lambda: replace(chain, target=one.name),
        ]
    )()


@pytest.mark.parametrize("seed", range(40))
def test_any_edits_leave_a_model_that_can_be_stored_and_undone(seed):
    rng = random.Random(seed)
    history = History(random_chain(seed) if seed else participants.blank_chain())
    versions = [history.present]
    for _ in range(40):
        with contextlib.suppress(InputError):
            history = history.edited(random_edit(history.present, rng))
        versions += [history.present] * (history.present != versions[-1])
    assert len(versions) > 5
    assert model_json.read(model_json.write(history.present)) == history.present
    for version in versions[-2::-1]:
        history = history.undone()
        assert history.present == version
    for version in versions[1:]:
        history = history.redone()
        assert history.present == version


@pytest.mark.parametrize("seed", range(30))
def test_edits_that_only_restate_keep_every_probability(seed):
    chain = random_chain(seed, count=5)
    name, plan = random.Random(seed).choice(chain.participants).name, random_plan(chain, seed)
    widened = states.add_state(chain, name, "new")
    restated = [widened, states.remove_state(widened, name, "new"), participants.rule_to_table(chain, name)]
    restated.append(states.with_worst_last(chain, {name: "s0"}))
    expected = dict(zip(chain[chain.target].states, Enumeration(chain).marginal(plan, chain.target), strict=True))
    for edited in restated:
        found = zip(edited[chain.target].states, Enumeration(edited).marginal(plan, chain.target), strict=True)
        assert {state: chance for state, chance in found if state != "new"} == pytest.approx(expected, abs=1e-12)


def test_a_table_follows_its_links_by_the_stated_rule_and_is_flagged():
    chain = participants.update(diamond(), "North", behaviour=Table(("Resin",), ((0.9, 0.1), (0.4, 0.6))))
    linked = links.add_link(chain, "Port", "North")
    assert linked["North"].behaviour == Table(("Resin", "Port"), ((0.9, 0.1), (0.9, 0.1), (0.4, 0.6), (0.4, 0.6)))
    unlinked = participants.remove_participant(linked, "Resin")
    assert unlinked["North"].behaviour == Table(("Port",), ((0.9, 0.1), (0.9, 0.1)))
    assert "Port was added" in unlinked["North"].review
    assert "the rows where Resin was operational were kept" in unlinked["North"].review


def test_renaming_keeps_links_costs_and_scenarios():
    kept = Scenario("S", Plan({"North": "operational"}), Plan({"Resin": "disrupted"}))
    chain = renamed(scenarios.keep_scenario(diamond(), kept), "North", "Alpha")
    chain = states.rename_state(chain, "Alpha", "operational", "up")
    assert chain["Plant"].suppliers == ("Alpha", "South")
    assert (chain.scenarios[0].plan, chain["Alpha"].costs) == ({"Alpha": "up"}, {"up": 30})


def test_hints_name_what_is_legal_but_suspect():
    chain = participants.update(diamond(), "North", behaviour=Table(("Resin",), ((0.4, 0.6), (0.9, 0.1))))
    assert hints(chain) == [
        'North: its risk can fall from 60% to 10% when Resin worsens from "operational" to "disrupted".',
        "Port has no path to Plant, so it cannot affect the risk and is never funded.",
    ]
    assert hints(example("paper-2-3-1")) == [
        'Supplier 1: "semi-operational" costs 50, more than the better state "operational" at 45.'
    ]


def test_a_table_that_grows_long_is_announced():
    chain = example("face-masks")
    assert "64 rows" in grown_tables(chain, participants.rule_to_table(chain, "Mask plant"))[0]
    assert grown_tables(chain, participants.rule_to_table(chain, "Resin works")) == []
