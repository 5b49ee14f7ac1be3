from dataclasses import replace

import pytest

from scm.bundled import example
from scm.errors import InputError
from scm.formats.files import parse, serialise
from scm.model import FrozenMap, Hazard, Input, Level, Measure, Plan, Rule, Scenario, SupplyChain
from scm.model.edits.participants import rule_to_table, update
from scm.model.edits.update_account import account
from scm.model.edits.update_sides import Listed
from scm.model.edits.updating import update_of
from scm.model.origin import DEFAULTED, Origin
from tests.chains import diamond, random_chain, ruled
from tests.timed_models import contract

FIGURES = ("input", "impact", "probability", "cost")


def updated(old, listed):
    return update_of(old, listed).chain


def listed(*people, roles=FIGURES, **fields):
    return Listed(SupplyChain("List", people[-1].name, people, **fields), frozenset(roles))


def planned():
    """The diamond, with all that an analyst adds to a list."""
    chain = update(diamond(), "Plant", loss=FrozenMap({"disrupted": 900}), note="Annual report")
    plant = replace(chain["Plant"], behaviour=Rule((1, 0), (Input(("North", "South", "Home"), 0.8, "cloth"),)))
    return replace(
        chain,
        participants=(*chain.participants[:-1], ruled("Home", 2, 0.1), plant),
        echelon_names=("Raw", "Mills", "Plants"),
        hazards=(Hazard("Flood", 0.1, FrozenMap({"North": 1, "South": 0.5})),),
        measures=(
            Measure("Build", (Level("funded", 50),), opens="Home"),
            Measure("Stock", (Level("funded", 5, 0.5),), "input", ("Plant",), "cloth"),
            Measure("Wall", (Level("funded", 9, 0.5),), "hazard", ("South",), hazard="Flood"),
        ),
        scenarios=(Scenario("Hold South", Plan({"South": "operational"})),),
    )


def test_a_bare_list_of_links_changes_who_is_there_and_keeps_the_rest():
    old = planned()
    fresh = listed(
        ruled("Oil", 1, 0.01),
        ruled("RESIN", 2, 0.01, (["Oil"], 1)),
        ruled("North", 3, 0.01, (["RESIN"], 1)),
        ruled("Plant", 4, 0.01, (["North"], 1)),
        roles=(),
    )
    new = updated(old, fresh)
    assert {p.name: (p.echelon, p.behaviour.own[-1], dict(p.costs)) for p in new.participants} == {
        "Oil": (1, 0.01, {}),
        "Resin": (2, 0.1, {"operational": 10}),
        "North": (3, 0.2, {"operational": 30}),
        "Home": (3, 0.1, {}),
        "Plant": (4, 0, {}),
    }
    assert new["Plant"].behaviour.inputs == (Input(("North", "Home"), 0.8, "cloth"),)
    assert (new.greatest_loss, new["Plant"].note, new.echelon_name(3)) == (900, "Annual report", "Mills")
    assert (list(new.measure_by_name), dict(new.hazards[0].hits)) == (["Build", "Stock"], {"North": 1})
    told = account(old, new, fresh.chain)
    assert told.summary[:3] == ("New: Oil.", "Gone: South, Port and Wall.", "Links: 1 new, 2 gone.")
    for lost in ('"Wall" would go', '"Flood" would no longer hit South', '"Hold South" is kept, but no longer fits'):
        assert any(lost in warning for warning in told.warnings)


def test_the_lists_figures_are_taken_but_a_default_never_replaces_the_analysts():
    old = replace(diamond(), origins=(Origin("North", "own", DEFAULTED, 0.2),))
    fresh = listed(
        replace(ruled("Resin", 1, 0.01, cost=12), confidence="guessed"),
        ruled("North", 2, 0.25, (["Resin"], 0.5)),
        ruled("Plant", 3, 0, (["North"], 1)),
        origins=(Origin("Resin", "own", DEFAULTED, 0.01),),
    )
    new = updated(old, fresh)
    assert (new["Resin"].behaviour.own[-1], new.origins, new["Resin"].confidence) == (0.1, (), "")
    assert (new["North"].behaviour, new["North"].review) == (Rule((0.75, 0.25), (Input(("Resin",), 0.5),)), "")
    told = account(old, new, fresh.chain)
    assert {("Resin", "Cost", "10 k€", "12 k€"), ("North", "Own chance", "20%", "25%")} < {*told.changes}
    assert "The list gives no cost for North, which could no longer be funded." in told.warnings


def test_a_table_stays_until_its_suppliers_change():
    old = rule_to_table(diamond(), "Plant")
    assert updated(old, Listed(diamond(), frozenset(FIGURES))) == old
    fresh = listed(ruled("North", 1, 0.2, cost=30), ruled("Plant", 2, 0.5, (["North"], 0.4)))
    new = updated(old, fresh)
    assert new["Plant"].behaviour == Rule((0.5, 0.5), (Input(("North",), 0.4),))
    assert any("table of Plant would be replaced by a rule" in line for line in account(old, new, fresh.chain).warnings)


def test_amounts_in_another_unit_are_refused():
    with pytest.raises(InputError, match='counts in "k€", and the list counts in "€"'):
        updated(diamond(), Listed(replace(diamond(), currency="€"), frozenset(FIGURES)))


def test_a_hazard_made_for_a_place_reaches_those_who_arrive_there():
    def norway(name):
        return replace(ruled(name, 1, 0.1), place="Norway")

    storm, fire = (Hazard(name, 0.2, FrozenMap({"Mine": 1})) for name in ("Norway", "Fire"))
    old = listed(norway("Mine"), ruled("Plant", 2, 0, (["Mine"], 1)), hazards=(storm, fire)).chain
    twin = Hazard("Norway", 0.05, FrozenMap({"Mine": 0.5, "Mill": 0.5}))
    fresh = listed(norway("Mine"), norway("Mill"), ruled("Plant", 2, 0, (["Mine", "Mill"], 1)), hazards=(twin,))
    new = updated(old, fresh)
    assert new.hazards == (Hazard("Norway", 0.2, FrozenMap({"Mine": 1, "Mill": 0.5})), fire)
    assert account(old, new, fresh.chain).warnings == (
        'The hazard "Fire" does not hit Mill, but hits others in the same place.',
    )


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("roles", [(), ("input",)])
def test_a_list_of_the_same_links_changes_nothing(seed, roles):
    old = random_chain(seed, tables=None if not roles else 0)
    people = [
        replace(ruled(p.name, p.echelon, 0.5), behaviour=Rule((0.5, 0.5), tuple(Input(group) for group in groups)))
        for p in old.participants
        for groups in [[i.sources for i in p.behaviour.inputs] if roles else [(s,) for s in p.suppliers]]
    ]
    assert updated(old, Listed(SupplyChain("List", old.target, tuple(people)), frozenset(roles))) == old


def test_a_models_own_export_changes_no_result():
    old = example("face-masks")
    fresh = parse(serialise(old, "m.csv").content, "m.csv").chain
    assert updated(old, Listed(fresh, frozenset([*FIGURES, "echelon", "loss"]))).fingerprint == old.fingerprint


def test_a_new_input_is_counted_once():
    ore, gas = ruled("Ore", 1, 0.1), ruled("Gas", 1, 0.1)
    old = SupplyChain("Two", "Plant", (ore, ruled("Plant", 2, 0, (["Ore"], 1))))
    new = SupplyChain("Two", "Plant", (ore, gas, ruled("Plant", 2, 0, (["Ore"], 1), (["Gas"], 0.5))))
    told = account(old, new, new)
    assert told.summary == ("New: Gas.", "Links: 1 new, 0 gone.")
    assert told.changes[-1] == ("Plant", "Impact of Gas", "none", "50%")


def test_a_depth_that_is_no_longer_given_reads_as_all_of_the_output():
    whole = contract()
    told = account(update(whole, "Plant", depth=0.7), whole, whole)
    assert (told.summary, told.changes) == (("1 change, to Plant.",), (("Plant", "Outage depth", "70%", "100%"),))
