"""Paths across columns: whose figures stand beside them, and what their blanks mean."""

import pytest

from scm.errors import InputError
from tests.formats.books import noted, risk_of
from tests.formats.list_texts import links, read

DEFAULT = ["probability=1%"]
STAIRS = "Bottle,Kiln,10%,Pit,20%|,,,Well,30%|,Capper,40%,,"
LINKS = {("Pit", "Kiln"), ("Well", "Kiln"), ("Kiln", "Bottle"), ("Capper", "Bottle")}


def own(found):
    return {p.name: p.behaviour.own[-1] for p in found.chain.participants}


@pytest.mark.parametrize(
    "header",
    [
        "Product,Tier 1,Tier 1 risk,Tier 2,Tier 2 risk",
        "Product,Tier 1,Risk,Tier 2,Risk",
        "Product,Tier 1 supplier,Risk (T1),Tier 2 supplier,Probability of tier 2",
        "Product,Tier 1,Tier 1 (risk),Tier 2,Tier 2 (risk)",
    ],
)
@pytest.mark.parametrize("rows", [STAIRS, STAIRS.replace("|,,,", "|Bottle,Kiln,10%,").replace("|,C", "|Bottle,C")])
def test_each_tier_has_its_own_probability(header, rows):
    found = read(f"{header}|{rows}", defaults=DEFAULT)
    assert links(found) == LINKS
    assert own(found) == {"Bottle": 0.01, "Kiln": 0.1, "Pit": 0.2, "Well": 0.3, "Capper": 0.4}
    assert risk_of(found) == pytest.approx(1 - 0.99 * 0.9 * 0.8 * 0.7 * 0.6)
    assert not found.chain["Well"].review


def test_every_kind_of_fact_follows_its_name_and_not_its_position():
    found = read(
        "Tier 2,Tier 1,Plant,Tier 1 cost,Tier 2 cost,Plant country,Tier 2 country,Tier 1 impact,Plant risk"
        "|Pit,Kiln,Works,5,7,Peru,Chile,50%,0|Well,Kiln,Works,5,,Peru,,50%,0",
        defaults=["probability=10%"],
    )
    facts = {p.name: (list(p.costs.values()), p.place) for p in found.chain.participants}
    assert facts == {"Pit": ([7], "Chile"), "Well": ([], ""), "Kiln": ([5], ""), "Works": ([], "Peru")}
    assert risk_of(found) == pytest.approx(0.5 * (1 - 0.9**3))


def test_chosen_columns_share_a_role_and_a_lone_ones_owner_is_said():
    both = ["probability=Tier 1 view", "probability=Tier 2 view"]
    found = read(f"Product,Tier 1,Tier 1 view,Tier 2,Tier 2 view|{STAIRS}", columns=both, defaults=DEFAULT)
    assert (own(found)["Kiln"], own(found)["Pit"]) == (0.1, 0.2)
    lone = read("Plant,Tier 1,Risk,Tier 2|Works,Kiln,20%,Pit", columns=["probability=Risk"], defaults=DEFAULT)
    assert (own(lone)["Kiln"], own(lone)["Pit"]) == (0.01, 0.2)
    assert noted(lone, '"Risk" names no tier, so it was taken to belong to the furthest supplier')


def test_the_tiers_are_in_percent_together_and_must_not_disagree():
    text = "Tier 2,Risk,Tier 1,Risk,Plant|Pit,0.5,Kiln,5,Works"
    with pytest.raises(InputError, match=r'columns={"probability": \["B \(%\)", "D \(%\)"\]}'):
        read(text, defaults=DEFAULT)
    found = read(text, defaults=DEFAULT, columns=["probability=B (%)", "probability=D (%)"])
    assert own(found) == {"Pit": 0.005, "Kiln": 0.05, "Works": 0.01}
    with pytest.raises(InputError, match="Cell D3: the disruption probability of Kiln is 6% here, but 5%"):
        read("Tier 2,Risk,Tier 1,Risk,Plant|Pit,1%,Kiln,5%,Works|Well,1%,Kiln,6%,Works", defaults=DEFAULT)


def test_a_staircase_with_one_name_in_each_row():
    found = read("Product,Tier 1,Tier 2|Bottle,,|,Kiln,|,,Pit|,The Old Cap Works,|,,Well|Total,,", defaults=DEFAULT)
    capper = "The Old Cap Works"
    assert links(found) == {("Pit", "Kiln"), ("Kiln", "Bottle"), ("Well", capper), (capper, "Bottle")}
    assert noted(found, 'Cell A3: "Bottle" was taken from the row above')


@pytest.mark.parametrize(
    ("row", "customer", "words"),
    [
        ("Works,,Well", "Kiln", 'Cell B3: "Kiln" was taken from the row above, to fill a gap'),
        ("Mill,,Well", "Mill", "Cell B3: the blank is a gap in the path"),
        ("Works,-,Well", "Works", ""),
    ],
)
def test_a_gap_is_flagged_at_its_cell_unless_it_holds_a_dash(row, customer, words):
    found = read(f"OEM,Tier 1,Tier 2,Tier 2 risk|Works,Kiln,Pit,0|{row},0", defaults=DEFAULT)
    assert {link for link in links(found) if link[0] == "Well"} == {("Well", customer)}
    review = found.chain["Well"].review
    assert review.startswith(words)
    assert bool(review) == bool(words)
