"""Weak spots in sentences."""

from dataclasses import replace

from scm.analysis.criticality import criticality
from scm.analysis.dependence import common_sources, missing_alternatives
from scm.inference import questions
from scm.model import Input, Rule, SupplyChain
from scm.model.edits.participants import update
from scm.narrative.weak_spots import common_source_text, missing_alternative_text, weak_spots
from tests.chains import diamond, ruled
from tests.worked_examples import two_products, with_options


def test_a_hazard_is_a_common_source_until_a_supplier_beyond_its_reach_opens():
    assert list(map(common_source_text, common_sources(with_options()))) == [
        "Plant could get fabric from North, South and Home (once brought in), but each relies on Resin.",
        "Plant can get fabric from North and South, but Flood can disrupt each.",
    ]
    assert list(map(common_source_text, common_sources(with_options(), {"Build": "funded"}))) == [
        "Plant can get fabric from North, South and Home, but each relies on Resin."
    ]


def test_a_supplier_that_is_not_open_is_no_alternative():
    chain = update(with_options(), "Plant", behaviour=Rule((1, 0), (Input(("North", "Home"), 1, "fabric"),)))
    assert [missing_alternative_text(chain, found) for found in missing_alternatives(chain, {})] == [
        "Plant gets fabric from North alone: Home is no alternative until Build is funded."
    ]
    assert missing_alternatives(chain, {"Build": "funded"}) == []


def test_targets_with_the_same_alternatives_share_a_sentence():
    chain = diamond()
    chain = replace(
        chain, participants=(*chain.participants, replace(chain["Plant"], name="Shop")), further_targets=("Shop",)
    )
    assert weak_spots(chain, criticality(chain, {}))[1:] == [
        "Hidden common source: Shop and Plant can get one input from North and South, but each relies on Resin."
    ]


def test_targets_that_were_not_checked_are_owned_up_to(monkeypatch):
    monkeypatch.setattr(questions, "MOST_NODES", 0)
    chain = update(two_products(), "Glass", behaviour=Rule((0.75, 0.25)))
    sentence = weak_spots(chain, criticality(chain, {}))[0]
    assert "Glass (for Vials)." in sentence
    assert "1 of the 2 targets" in sentence


def test_a_protected_participant_is_not_listed_as_a_single_point_of_failure_that_remains():
    plant = ruled("Plant", 2, 0, (["Ore"], 1), (["Gas"], 1))
    chain = SupplyChain("Two", "Plant", (ruled("Ore", 1, 0.1, cost=1), ruled("Gas", 1, 0.1, cost=1), plant))
    plan = {"Ore": "operational"}
    sentence = weak_spots(chain, criticality(chain, plan), plan=plan)[0]
    assert sentence.startswith("Single points of failure: Gas. ")
    assert sentence.endswith("This leaves out Ore, whose protection is taken to work.")
