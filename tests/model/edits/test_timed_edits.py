import contextlib
import random
from dataclasses import replace

import pytest

import scm
from scm.errors import InputError
from scm.formats import typed
from scm.model import FrozenMap, Level, Measure, Plan, Scenario
from scm.model.edits import links, measures, participants, second_sources, states, targets
from scm.model.edits.appraisal import set_appraisal
from scm.model.edits.consequences import proposed_appraisal, side_effects
from scm.model.edits.growing import Entry, add_supplier
from scm.model.edits.origins import with_origins
from scm.model.edits.outages import set_figures
from scm.model.edits.references import renamed
from scm.model.edits.work_in_days import not_carried_over, timed_copy
from scm.model.hints import hints
from scm.model.origin import Origin
from tests.chains import diamond, random_policy
from tests.oracle import Enumeration
from tests.timed_models import Definition, counted, firm, needs, random_timed, timed


def saline(**more):
    bags = needs("North", "South", "West", name="bags", shares=[0.6, 0.3, 0.1], stock=10)
    makers = [firm(name, 0.2, 60) for name in ("North", "South", "West", "Spare")]
    return timed(*makers, firm("Saline", None, None, bags, needs("Spare")), **more)


def bags(chain):
    return chain["Saline"].behaviour.inputs[0]


def funded(chain, measure, **figures):
    return measures.add_measure(chain, replace(measure, levels=(Level("funded", 5, **figures),)))


def typed_in(chain, cells):
    rows = [list(row) for row in typed.input_grid(chain, "Saline").rows]
    for (row, column), text in cells.items():
        rows[row][column] = text
    return typed.with_inputs(chain, "Saline", rows)


def test_the_grid_has_only_the_columns_that_a_participant_can_use():
    assert typed.input_grid(diamond(), "North").header == ("Supplier", "Input", "Impact (%)")
    assert typed.input_grid(saline(), "Saline").header[2:] == (
        "Days of stock",
        "Impact (%)",
        "Share (%)",
        "Spare (% of need)",
        "Starts after",
    )


def test_shares_wait_until_they_add_up_and_a_source_without_one_is_a_standby():
    half = typed_in(saline(), {(0, 4): "70"})
    assert half.chain == saline()
    assert half.faults == {(0, 4): 'Saline: the shares of "bags" add up to 110%, not 100%.'}
    whole = typed_in(saline(), {(0, 4): "70", (2, 4): ""}).chain
    assert bags(whole).shares == {"North": 0.7, "South": 0.3}
    assert typed.input_grid(whole, "Saline").rows[2][4] == "standby"
    assert not bags(typed_in(whole, {(0, 4): "", (1, 4): "Standby"}).chain).shares


def test_a_stock_typed_in_one_row_is_that_of_the_whole_input():
    assert bags(typed_in(saline(), {(1, 2): "6 weeks"}).chain).stock == 42
    assert bags(typed_in(saline(), {(1, 2): ""}).chain).stock is None
    assert "share one stock" in typed_in(saline(), {(0, 2): "5", (1, 2): "6"}).faults[0, 2]
    assert "not a length of time" in typed_in(saline(), {(0, 2): "-5"}).faults[0, 2]


def test_a_source_that_leaves_an_input_has_its_share_spread_over_the_others_with_a_flag():
    for chain in (participants.remove_participant(saline(), "North"), typed_in(saline(), {(0, 1): "caps"}).chain):
        needed = next(needed for needed in chain["Saline"].behaviour.inputs if needed.name == "bags")
        assert (needed.shares, needed.stock) == ({"South": 0.75, "West": 0.25}, 10)
        assert "were scaled to add up to 100%" in chain["Saline"].review


def test_a_source_that_joins_an_input_with_shares_is_a_standby():
    joined = typed_in(saline(), {(3, 1): "bags"})
    assert bags(joined.chain) == replace(bags(saline()), sources=("North", "South", "West", "Spare"))
    assert "Spare will only stand by" in joined.notes[0]


@pytest.mark.parametrize("seed", range(12))
def test_renaming_keeps_the_risk_and_any_participant_or_link_can_go(seed):
    chain = random_timed(seed)
    risk = Definition(chain).risk({})
    for p in chain.participants:
        assert Definition(renamed(chain, p.name, "New")).risk({}) == pytest.approx(risk)
        for supplier in p.suppliers:
            assert supplier not in links.remove_link(chain, supplier, p.name)[p.name].suppliers
            assert supplier not in participants.remove_participant(chain, supplier).names
        assert typed.with_inputs(chain, p.name, typed.input_grid(chain, p.name).rows) == typed.Applied(chain)


def test_the_origins_of_shares_and_stocks_follow_a_renamed_supplier():
    origins = Origin("Saline", "shares", "defaulted", 0.6, "North"), Origin("Saline", "stock", "rated", 10, "North")
    assert [origin.of for origin in renamed(with_origins(saline(), *origins), "North", "N").origins] == ["N", "N"]


@pytest.mark.parametrize("seed", range(12))
def test_a_second_source_leaves_the_risk_with_no_action_as_it_was(seed):
    chain, rng = random_timed(seed), random.Random(seed)
    every = [(p.name, index) for p in chain.participants for index in range(len(p.behaviour.inputs))]
    chosen, risk = rng.sample(every, 2), Definition(chain).risk({})
    offers = [second_sources.new_source(chain, Entry("New", rate=1, length=30), chosen)]
    offers += [
        second_sources.agreement(chain, name, chosen[:1]) for name in second_sources.candidates(chain, chosen[:1])
    ]
    for edited in (funded(*offer) for offer in offers):
        warned = any("in common" in warning for warning in side_effects(chain, edited))
        assert warned or Definition(edited).risk({}) == pytest.approx(risk)


def test_an_agreement_leaves_the_suppliers_other_customers_alone_and_goes_with_its_links():
    start = links.add_link(diamond(), "Port", "Plant")
    chain = funded(*second_sources.agreement(start, "Port", [("North", 0)]))
    chain = second_sources.serve_more(chain, "Bring in Port", [("South", 0)])
    assert chain.measures[0].customers == ("North", "South")
    assert Definition(timed_copy(chain, 30)).risk({}) == pytest.approx(Enumeration(start).risk({}))
    assert renamed(chain, "North", "N").measures[0].customers == ("N", "South")
    assert links.remove_link(chain, "Port", "North").measures[0].customers == ("South",)
    assert "from the start, at no cost" in side_effects(chain, measures.remove_measure(chain, "Bring in Port"))[0]
    gone = second_sources.withdraw(chain, "Bring in Port")
    assert (gone.measures, gone.customers["Port"]) == ((), ("Plant",))
    with pytest.raises(InputError, match="Port already supplies Plant"):
        second_sources.agreement(start, "Port", [("Plant", 0)])


def test_half_of_an_outage_gets_a_flagged_placeholder_and_clearing_both_removes_them():
    half = set_figures(saline(), "Saline", rate=0.5)
    assert [(origin.key, origin.source) for origin in half.origins] == [("outages.days", "placeholder")]
    whole = set_figures(half, "Saline", length=30, spread=0)
    assert (whole["Saline"].outages, whole.origins) == ((0.5, 30, 0, 1), ())
    assert set_figures(whole, "Saline", rate=None, length=None) == set_figures(half, "Saline", rate=None) == saline()
    with pytest.raises(InputError, match="clear the length too"):
        set_figures(whole, "Saline", rate=None)
    assert set_figures(saline(), "Saline", rate=100)["Saline"].outages.days_a_year < 365


def test_a_new_timed_link_needs_only_its_stock():
    chain = add_supplier(participants.blank_timed_chain(loss=4), "Product", Entry("Mill"), stock=30)
    (needed,) = chain["Product"].behaviour.inputs
    assert (needed.impact, needed.stock, chain.origins, chain.years) == (1, 30, (), 10)
    assert hints(chain) == ["Mill never stops: it has no outages and no suppliers, and no hazard hits it."]
    assert [hint[:26] for hint in hints(add_supplier(chain, "Product", Entry("Mine")))] == [
        "Mill and Mine never stop: "
    ]


def test_daily_losses_are_given_changed_and_taken_away():
    chain = targets.add_target(targets.set_all_losses(saline(), 40), "North", 2)
    applied = typed.with_losses(chain, [["Saline", "50"], ["North", ""]])
    assert [applied.chain[name].daily_loss for name in chain.targets] == [50, 2]
    assert list(applied.faults) == [(1, 1)]
    assert targets.set_all_losses(targets.remove_target(chain, "North"), None) == saline()


def test_the_first_yearly_cost_proposes_an_appraisal():
    aid = Measure("", (), "everything", ("North",))
    chain = funded(diamond(), aid, yearly=2)
    assert (chain.years, chain.discount) == (10, 0.03)
    assert "10 years" in proposed_appraisal(diamond(), chain)[0]
    assert set_appraisal(chain, discount=0).for_sale("Aid for North") == {"funded": 25}
    with pytest.raises(InputError, match="Yearly costs need both"):
        set_appraisal(chain, years=None)
    with pytest.raises(InputError, match="period is a year"):
        funded(replace(diamond(), period="month"), aid, yearly=2)


def test_a_level_has_one_effect_and_hints_compare_whole_life_prices():
    chain = funded(saline(), Measure("Stock", (), "input", ("Saline",), "bags"), cuts=0.7)
    chain = measures.update_level(chain, "Stock", "funded", days=30)
    assert chain.measures[0].levels == (Level("funded", 5, days=30),)
    with pytest.raises(InputError, match="needs a figure"):
        measures.update_level(chain, "Stock", "funded", days=None)
    assert not hints(measures.add_level(chain, "Stock", Level("More", 9, days=60)))
    assert "helps no more" in hints(measures.add_level(chain, "Stock", Level("Less", 1, yearly=1, days=20)))[0]
    shorter = funded(saline(), Measure("", (), "own", ("North",)), shortens=0.5)
    assert (shorter.measures[0].name, hints(shorter)) == ("Shorten outages at North", [])


def test_a_timed_copy_with_no_stock_has_the_same_risk_under_every_single_option():
    chain = funded(diamond(), Measure("", (), "own", ("North",)), cuts=0.5)
    chain = states.rename_state(targets.set_all_losses(chain, 730), "Resin", "disrupted", "down")
    chain = replace(chain, scenarios=(Scenario("Fire", shocks=Plan({"Resin": "down"})),))
    copy = timed_copy(chain, 73)
    assert (copy["Resin"].outages, copy["Plant"].daily_loss) == (pytest.approx((0.5, 73, 1, 1)), 2)
    assert copy.scenarios[0].shocks == {"Resin": "disrupted"}
    assert {origin.key for origin in copy.origins if origin.is_assumed} >= {"outages.days", "daily_loss"}
    for plan in ({}, {"Protect North": "funded"}, {"Resin": "operational"}):
        assert Definition(copy).risk(plan) == pytest.approx(Enumeration(chain).risk(plan))
    assert timed_copy(replace(chain, period="2 weeks"), 73)["Plant"].daily_loss == 730 / 14


def test_timed_copies_of_random_models_have_the_same_risk():
    compared = 0
    for seed in range(60):
        chain = random_policy(seed)
        people = tuple(replace(p, loss=FrozenMap()) for p in chain.participants)
        with contextlib.suppress(InputError):
            copy = timed_copy(chain := replace(chain, participants=people), 45)
            assert Definition(copy).risk({}) == pytest.approx(Enumeration(chain).risk({}))
            compared += 1
    assert compared


def test_what_cannot_work_in_days_is_named():
    with pytest.raises(InputError, match="but Plant has a table"):
        timed_copy(participants.rule_to_table(diamond(), "Plant"), 30)
    with pytest.raises(InputError, match="two states, but Port has more"):
        timed_copy(states.add_state(diamond(), "Port", "slow"), 30)
    chain, name = measures.with_named_input(diamond(), "Plant", 0, "cloth")
    chain = funded(chain, Measure("Reserve", (), "input", ("Plant",), name), cuts=0.7)
    assert any('"Reserve" stays a chance' in line for line in not_carried_over(chain))


def works(**inputs):
    customers = [firm(name, None, None, *own) for name, own in inputs.items()]
    chain = timed(firm("Plant", 0.2, 120, spread=0), firm("Mine"), *customers, targets=list(inputs))
    named, title = measures.with_named_input(chain, "A", 0)
    return funded(named, Measure("Tanks", (), "input", ("A",), title), days=30)


def test_a_stockpile_can_go_to_every_customer_with_the_same_input_name_or_supplier():
    plant = needs("Plant")
    chain = works(A=[plant], B=[needs("Mine"), plant], C=[needs("Mine", name="plant")], D=[needs("Mine")])
    assert measures.possible_sites(chain, chain.measures[0]) == ["A", "B", "C"]
    spread = measures.set_sites(chain, "Tanks", ["A", "B", "C"])
    assert [[one.name for one in spread[name].behaviour.inputs] for name in "BC"] == [["", "Plant"], ["Plant"]]
    assert not side_effects(chain, spread)
    # Of the four targets, A and B are each short 0.2 × (120 − 30) days.
    assert 365 * scm.risk(spread, {"Tanks": "funded"}) == pytest.approx(2 * 18 / 4)


def test_an_input_loses_a_name_of_its_own_to_a_stockpile_only_after_a_question():
    chain = works(A=[needs("Plant", name="chlorine")], B=[needs("Plant", name="soda")])
    (question,) = side_effects(chain, measures.set_sites(chain, "Tanks", ["A", "B"]))
    assert question.startswith('The input "soda" of B would be renamed "chlorine"')
    stocked = funded(chain, Measure("Silo", (), "input", ("B",), "soda"), days=5)
    with pytest.raises(InputError, match='B calls that input "soda", and "Silo" stocks it'):
        measures.set_sites(stocked, "Tanks", ["A", "B"])


def with_standbys(**terms):
    """The rows are Imports, Plant, New plant and Mine. Imports must be funded first."""
    inputs = needs("Plant", "Imports", "New plant", **terms), needs("Mine", name="salt")
    suppliers = firm("Imports"), firm("Plant", 0.2, 120, spread=0), firm("New plant"), firm("Mine")
    contracts = [{"name": "Contract", "opens": "Imports", "cost": 1}]
    return counted(*suppliers, firm("Saline", None, None, *inputs), measures=contracts)


CAPPED = {"shares": [1, 0, 0], "spare": [0, 0.4, 0.25]}


@pytest.mark.parametrize(("text", "name"), [("Chlorine", "Chlorine"), ("", "Plant")])
def test_standbys_follow_the_only_usual_supplier_to_a_new_input_name(text, name):
    applied = typed_in(with_standbys(name="gas", **CAPPED), {(1, 1): text})
    needed = bags(applied.chain)
    assert (needed.name, needed.shares, needed.spare) == (name, {"Plant": 1}, {"Imports": 0.4, "New plant": 0.25})
    assert not applied.faults
    assert 365 * scm.risk(applied.chain) == pytest.approx(0.2 * 120 * 0.75)


def test_an_unfunded_alternative_follows_too():
    chain = links.remove_link(with_standbys(), "New plant", "Saline")
    needed = bags(typed_in(chain, {(1, 1): "Chlorine"}).chain)
    assert (needed.name, set(needed.sources)) == ("Chlorine", {"Plant", "Imports"})


def test_a_capped_standby_waits_for_its_input_to_be_renamed():
    chain = with_standbys(**CAPPED)
    alone = typed_in(chain, {(0, 1): "Chlorine"})
    assert alone.chain == chain
    assert "Imports only stands by" in alone.faults[0, 1]
    assert typed_in(chain, {(0, 1): "Chlorine", (1, 1): "Chlorine"}) == typed_in(chain, {(1, 1): "Chlorine"})


def test_a_standby_is_never_promoted_unsaid():
    (note,) = typed_in(with_standbys(shares=[1, 0, 0]), {(2, 1): "caps"}).notes
    assert note == "New plant no longer only stands by: Saline now has no other supplier of caps."
    salt = bags(typed_in(with_standbys(**CAPPED), {(0, 1): "salt"}).chain)
    assert (salt.name, salt.shares, salt.spare) == ("salt", {"Mine": 1}, {"Imports": 0.4})
