import contextlib
import random
from dataclasses import replace

import pytest

from scm.errors import InputError
from scm.formats import typed
from scm.formats.model_file import model_json
from scm.model import FrozenMap, Level, Measure, Plan, Rule, Scenario
from scm.model.edits import hazards, links, measures, participants, states, targets
from scm.model.edits.consequences import outdated_scenarios, side_effects, unneeded_inputs
from scm.model.edits.growing import Entry
from scm.model.edits.proposed_names import following, has_proposed_name
from scm.model.edits.references import renamed
from scm.model.edits.second_sources import new_source
from scm.model.edits.undo_label import difference
from scm.model.hints import hints
from scm.narrative.overview import model_table, summary_text
from tests.chains import diamond, random_plan, random_policy
from tests.oracle import Enumeration

STOCK = "Stockpile cloth at Plant"


def policy(seed):
    chain = random_policy(seed, targets=1 + seed % 3)
    return replace(chain, scenarios=(Scenario("Kept", shocks=Plan(random_plan(chain, seed))),))


def kept_risk(chain):
    return Enumeration(chain).risk(chain.scenarios[0].forced)


def offer(chain, *cause, cuts=0.5, **fields):
    return measures.add_measure(chain, Measure("", (Level("funded", 5, cuts),), *cause, **fields))


def stocked():
    chain, name = measures.with_named_input(diamond(), "Plant", 0, "cloth")
    return hazards.add_hazard(offer(chain, "input", ("Plant",), name), "Flood", 0.1, ["North", "South"], 0.5)


@pytest.mark.parametrize("seed", range(40))
def test_renaming_everything_keeps_every_risk(seed):
    chain = edited = policy(seed)
    for p in chain.participants:
        for state in p.states:
            edited = states.rename_state(edited, p.name, state, f"{state}!")
        if isinstance(p.behaviour, Rule) and len({i.name for i in p.behaviour.inputs}) == len(p.behaviour.inputs):
            rows = [[source, f"new {label}", *rest] for source, label, *rest in typed.input_grid(edited, p.name).rows]
            edited = typed.with_inputs(edited, p.name, rows).chain
    for measure in chain.measures:
        for level in () if measure.opens else measure.levels:
            edited = measures.update_level(edited, measure.name, level.name, name=f"{level.name}!")
    for name in chain.names:
        rename = renamed
        before, edited = edited, rename(edited, name, f"{name}!")
        assert (difference(before, edited), side_effects(before, edited)) == (f"renaming {name} to {name}!", [])
    assert kept_risk(edited) == pytest.approx(kept_risk(chain), abs=1e-12)
    found, expected = ([figure for plan in Enumeration(one).plans() for figure in plan[:2]] for one in (edited, chain))
    assert found == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_restating_keeps_the_loss_of_any_plan_that_is_left(seed):
    chain = policy(seed)
    for name in chain.by_name:
        widened = states.add_state(chain, name, "new")
        for edited in (widened, states.remove_state(widened, name, "new"), participants.rule_to_table(chain, name)):
            # A programme that loses one of its sites is no longer the same measure.
            smaller = {m.name for m in edited.measures if m.protects != chain.measure_by_name[m.name].protects}
            plan = {
                who: state for who, state in random_plan(chain, seed).items() if who in edited.names.keys() - smaller
            }
            assert Enumeration(edited).loss(plan) == pytest.approx(Enumeration(chain).loss(plan), abs=1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_removing_a_hazard_or_a_supplier_is_as_if_it_never_failed(seed):
    chain = policy(seed)
    closed = {measure.opens for measure in chain.measures}
    alternatives = {
        source
        for p in chain.participants
        for needed in getattr(p.behaviour, "inputs", ())
        for source in needed.sources * (len(needed.sources) > 1)
    }
    for name in {*chain.hazard_by_name, *chain.by_name} - {*chain.targets, *closed, *alternatives}:
        edited = (participants.remove_participant if name in chain.by_name else hazards.remove_hazard)(chain, name)
        plan = {who: state for who, state in random_plan(chain, seed).items() if who in edited.names}
        expected = Enumeration(chain).loss(plan | {name: chain.states_of(name)[0]})
        assert Enumeration(edited).loss(plan) == pytest.approx(expected, abs=1e-9)


def random_edit(chain, rng):
    one, other = rng.choice(chain.participants), rng.choice(chain.participants)
    word, state = f"w{rng.randrange(99)}", rng.choice(one.states)
    edits = [
        lambda: participants.remove_participant(chain, one.name),
        lambda: participants.rule_to_table(chain, one.name),
        lambda: participants.update(chain, one.name, place=word),
        lambda: links.add_link(chain, one.name, other.name),
        lambda: links.set_suppliers(chain, one.name, list(one.suppliers[1:])),
        lambda: states.remove_state(chain, one.name, state),
        lambda: states.reorder_states(chain, {one.name: one.states[::-1]}),
        lambda: targets.add_target(chain, one.name, chain.greatest_loss and 7),
        lambda: targets.remove_target(chain, one.name),
        lambda: targets.set_all_losses(chain, rng.choice([None, 9])),
        lambda: hazards.add_hazard(chain, word, 0.1, [one.name], 0.5),
        lambda: offer(chain, opens=one.name, cuts=1),
    ]
    for hazard in chain.hazard_by_name:
        edits.append(lambda name=hazard: hazards.remove_hazard(chain, name))
        edits.append(lambda name=hazard: hazards.update_hazard(chain, name, hits=FrozenMap({one.name: 1})))
    for measure in chain.measures[:1]:
        edits.append(lambda m=measure: measures.add_level(chain, m.name, Level("", 3, 0.2)))
        edits.append(lambda m=measure: measures.remove_level(chain, m.name, m.levels[0].name))
    return rng.choice(edits)()


@pytest.mark.parametrize("seed", range(40))
def test_no_edit_loses_a_measure_or_a_scenario_without_saying_so(seed):
    rng, chain, made = random.Random(seed), policy(seed), 0
    for _ in range(30):
        before = chain
        with contextlib.suppress(InputError):
            chain = random_edit(chain, rng)
        made += chain != before
        said = " ".join(side_effects(before, chain))
        assert all((f'"{m.name}" would go' in said) == (m.name not in chain.names) for m in before.measures)
        was, now = (bool(one.plan_problems(one.scenarios[0].forced)) for one in (before, chain))
        assert bool(outdated_scenarios(before, chain)) == (now and not was)
        assert chain == before or "affects no figure" not in difference(before, chain)
        assert model_json.read(model_json.write(chain)) == chain
    assert made > 3


@pytest.mark.parametrize("seed", range(40))
def test_removals_are_never_refused_for_what_refers_to_them(seed):
    chain = policy(seed)
    for p in chain.participants:
        assert all(s not in links.remove_link(chain, s, p.name)[p.name].suppliers for s in p.suppliers)
        assert all(
            s not in states.remove_state(chain, p.name, s)[p.name].states for s in p.states * (len(p.states) > 2)
        )
        assert (p.name,) == chain.targets or p.name not in participants.remove_participant(chain, p.name).names


def test_a_new_supplier_helps_only_once_opened_and_leaves_no_trace():
    chain = offer(new_source(diamond(), Entry("East", 0.25), [("Plant", 0)])[0], opens="East", cuts=1)
    assert Enumeration(chain).risk({}) == pytest.approx(0.154)
    assert Enumeration(chain).risk({"Bring in East": "funded"}) == pytest.approx(0.154 * 0.25)
    assert "East" not in [row[0] for row in typed.cost_grid(chain).rows]
    assert (
        "available from the start at no cost" in side_effects(chain, measures.remove_measure(chain, "Bring in East"))[0]
    )
    for model in (chain, participants.rule_to_table(chain, "Plant")):
        assert Enumeration(participants.remove_participant(model, "East")).risk({}) == pytest.approx(0.154)
    assert "The costs of protecting South would go" in side_effects(chain, offer(chain, opens="South", cuts=1))[0]


def test_a_stockpile_follows_its_input_through_the_grid():
    half = typed.with_inputs(stocked(), "Plant", [["North", "fabric", "100%"], ["South", "cloth", "100%"]])
    assert half.notes == (f'"{STOCK}" now covers what comes from South.',)
    whole = typed.with_inputs(half.chain, "Plant", [["North", "fabric", "100%"], ["South", "fabric", "100%"]]).chain
    assert Enumeration(whole).risk({STOCK: "funded"}) == pytest.approx(Enumeration(stocked()).risk({}) / 2)
    for labels in (["", ""], ["one", "other"]):
        refused = typed.with_inputs(stocked(), "Plant", [["North", labels[0], "100%"], ["South", labels[1], "100%"]])
        assert (refused.chain, list(refused.faults)) == (stocked(), [(0, 1), (1, 1)])


def test_a_proposed_name_follows_a_rename_and_a_given_one_stays():
    chain = offer(offer(stocked(), "input", ("Plant",), "cloth"), "hazard", ("North",), hazard="Flood")
    chain = measures.add_measure(chain, Measure("Plant wall", (Level("funded", 1, 0.5),), "own", ("Plant",)))
    chain = replace(chain, scenarios=(Scenario("Kept", Plan({STOCK: "funded"})),))
    edited = following(chain, renamed(chain, "Plant", "Works"))
    stock = "Stockpile cloth at Works"
    assert list(edited.measure_by_name) == [stock, f"{stock} (2)", "Guard North against Flood", "Plant wall"]
    assert edited.scenarios[0].plan == {stock: "funded"}
    assert difference(chain, edited) == "renaming Plant to Works"
    assert "Guard North against Storm" in following(chain, renamed(chain, "Flood", "Storm")).names
    rows = [["North", "fabric", "100%"], ["South", "fabric", "100%"]]
    assert "Stockpile fabric at Plant" in following(chain, typed.with_inputs(chain, "Plant", rows).chain).names


def test_removing_the_last_supplier_of_an_input_says_what_is_assumed():
    one = participants.remove_participant(stocked(), "North")
    assert unneeded_inputs(stocked(), one) == unneeded_inputs(one, renamed(one, "South", "East")) == []
    for none in (participants.remove_participant(one, "South"), links.remove_link(one, "South", "Plant")):
        assert unneeded_inputs(one, none)[0].startswith("Plant is now taken not to need cloth")
        assert "taken not to need that input" in none["Plant"].review


def test_a_hit_is_cleared_unless_a_measure_guards_against_it():
    chain = offer(stocked(), "hazard", ("North",), hazard="Flood")
    applied = typed.with_hits(chain, "Flood", [["North", ""], ["South", ""]])
    assert applied.chain.hazards[0].hits == {"North": 0.5}
    assert "Guard North against Flood" in applied.faults[0, 1]


def test_losses_come_and_go_without_an_error_and_follow_the_states():
    both = targets.add_target(diamond(), "Port")
    assert Enumeration(both).risk({}) == pytest.approx((0.154 + 0.5) / 2)
    chain = targets.set_all_losses(both, 100)
    applied = typed.with_losses(chain, [["Plant", "", "1000"], ["Port", "200", "100"]])
    assert Enumeration(applied.chain).loss({}) == pytest.approx(154 + 50)
    assert "A worse state cannot lose less" in applied.faults[1, 1]
    assert list(typed.with_losses(chain, [["Plant", "", ""], ["Port", "", "0"]]).faults) == [(0, 2), (1, 2)]
    assert targets.remove_target(targets.set_all_losses(applied.chain, None), "Port") == diamond()
    assert "its losses would no longer count" in side_effects(chain, participants.remove_participant(chain, "Port"))[0]
    shorter = states.remove_state(wide := states.add_state(chain, "Port", "slow"), "Port", "disrupted")
    assert shorter["Port"].loss == {"slow": 100}
    assert "taken from a neighbouring state" in shorter["Port"].review
    assert side_effects(wide, shorter) == ['Port would no longer have the state "disrupted", which loses 100 k€.']


def test_an_import_refuses_a_worst_state_that_would_lose_a_measure():
    with pytest.raises(InputError, match=STOCK):
        states.with_worst_last(stocked(), {"Plant": "operational"})


def test_hints_name_hazards_and_measures_that_are_suspect():
    chain = hazards.add_hazard(offer(offer(stocked(), "own", ("Plant",)), "everything", ("Port",)), "Calm", 0.2, [], 1)
    chain = measures.add_level(chain, STOCK, Level("vast", 50, 0.4))
    assert hints(chain)[1:] == [
        "Calm cannot affect the risk: it hits nobody.",
        "Protect Plant cannot affect the risk: Plant has an own chance of 0%.",
        "Aid for Port cannot affect the risk: Port has no path to Plant.",
        f'{STOCK}: "vast" costs 50 k€, but helps no more than "level 1" at 5 k€.',
    ]


def test_the_overview_shows_only_what_the_model_has():
    chain = targets.set_all_losses(targets.add_target(stocked(), "North"), 70)
    assert summary_text(chain).endswith(
        "1 measure and 3 participants can be funded. The 2 targets are Plant and North."
    )
    assert model_table(chain, 3).rows[0][3:] == ("no cost of its own", "Flood (50%)", "70 k€ disrupted")
    assert len(model_table(diamond(), 3).header) == 4


@pytest.mark.parametrize(
    ("name", "is_proposed"),
    [("Bring in South", True), ("Open South", True), ("Open South (2)", True), ("Open North", False)],
)
def test_the_earlier_proposal_for_a_second_source_still_counts_as_proposed(name, is_proposed):
    assert has_proposed_name(Measure(name, (Level("funded", 1),), opens="South")) == is_proposed
