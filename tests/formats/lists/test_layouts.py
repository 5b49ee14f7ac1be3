"""Lists in other words and other shapes. Each risk is worked out by hand."""

import pandas as pd
import pytest

import scm
from scm.errors import InputError
from scm.formats.files import parse, serialise
from scm.formats.reading import Reading
from tests.formats.books import list_book, noted, opened, risk_of, saved
from tests.formats.list_texts import links, read

OURS = "Participant,Supplies,Disruption probability"


@pytest.mark.parametrize(
    "header",
    [
        "Supplier,Supplies to,What they supply,Chance of disruption,Cost to secure (£k)",
        "Vendor name,Buyer,Component,Failure probability,Mitigation cost",
        "from,to,material,p_disruption,protection_cost",
        "Company,Sells to,Product / service,Annual probability of failure,Cost of hardening",
        "supplierName,customerName,itemName,disruptionRisk,costs",
        "Supplier,Customer,Supplies,Risk,Cost",
        "Child,Parent,Item,Prob.,Price to protect",
        "Lieferant,Kunde,Teil,Ausfallwahrscheinlichkeit,Kosten",
        "Participant,Supplies,Inptu,Disruption probability,Costs",
    ],
)
def test_the_usual_words_are_recognised_and_noted(header):
    found = read(f"{header}|Kiln,Works,brick,0.1,40|Yard,Works,brick,0.2,n/a|Works,,,0.5,")
    assert risk_of(found) == pytest.approx(1 - 0.5 * 0.98)
    assert found.chain["Kiln"].costs["operational"] == 40
    assert noted(found, "usual meaning", f'"{header.split(",")[2]}" as input')


@pytest.mark.parametrize("heading", ["Unit cost", "Annual spend", "Impact (£m)", "Market share", "Cost per year"])
def test_a_column_that_only_sounds_like_ours_is_not_used(heading):
    found = read(f"Supplier,Customer,Probability,{heading}|Kiln,Works,0.1,0.5|Works,,0,")
    assert (risk_of(found), found.chain["Kiln"].costs) == (pytest.approx(0.1), {})
    assert noted(found, "not used", heading)


def test_the_chance_of_success_is_not_taken_for_that_of_failure():
    with pytest.raises(InputError, match="no probability of disruption in the list"):
        read("Supplier,Customer,Probability of on-time delivery|Kiln,Works,0.9|Works,,0.9")


@pytest.mark.parametrize(
    ("heading", "role", "cells", "chosen"),
    [
        ("Share", "share", ("0.5", "0.5"), 0.5 * 0.1 + 0.5 * 0.2),
        ("Part", "input", ("x", "x"), 0.02),
        ("Loss", "loss", ("1", "3"), 0.175),
    ],
)
def test_beside_our_headings_a_further_column_changes_no_figure_unasked(heading, role, cells, chosen):
    text = f"{OURS},{heading}|Kiln,Works,0.1,{cells[0]}|Yard,Works,0.2,{cells[1]}|Works,,0,{'0' * (role == 'loss')}"
    found = read(text)
    assert (risk_of(found), found.chain.targets) == (pytest.approx(0.28), ("Works",))
    assert noted(found, f"--column {role}={heading}")
    used = read(text, columns=[f"{role}={heading}"])
    assert risk_of(used) == pytest.approx(chosen)
    assert risk_of(parse(serialise(used.chain, "m.csv").content, "m.csv")) == pytest.approx(chosen)


def test_a_loss_that_cannot_be_read_does_not_bar_a_list_with_one_target():
    found = read(f"{OURS},Loss|Kiln,Works,0.1,|Works,,0,2-3 weeks")
    assert (risk_of(found), found.chain.greatest_loss) == (pytest.approx(0.1), None)
    assert noted(found, '"Loss" was not used', "Cell D3")


@pytest.mark.parametrize(
    ("cell", "customers"),
    [
        ("Mill, Ltd; Oak and Ash", {"Mill, Ltd", "Oak and Ash"}),
        ("Works, Mill, Ltd and Oak and Ash", {"Works", "Mill, Ltd", "Oak and Ash"}),
        ("Works / Oak and Ash", {"Works", "Oak and Ash"}),
        ("Works, Inc.", {"Works, Inc."}),
        ("Works, Depot", {"Works", "Depot"}),
        ("Sorting, works, and packing", {"Sorting, works, and packing"}),
        ("Leeds, UK", {"Leeds, UK"}),
    ],
)
def test_several_customers_in_a_cell(cell, customers):
    found = read(f'{OURS}|Kiln,"{cell}",0.1|"Mill, Ltd",,0|Oak and Ash,,0|Works,,0', defaults=["probability=0"])
    assert set(found.chain.customers["Kiln"]) == customers


def test_totals_and_footnotes_are_left_out_but_a_firm_called_total_is_not():
    found = read(f"{OURS},Cost,Notes|Total,Works,0.1,5|Works,,0,,ours|Grand total,,,5|* Estimates|,,,,see over")
    assert (links(found), len(found.chain.participants), found.chain["Works"].note) == ({("Total", "Works")}, 2, "ours")
    assert noted(found, "Grand total", "left out")
    assert noted(found, "* Estimates", "left out")


def test_a_stray_word_does_not_become_a_target_under_a_default():
    found = read("Supplier,Customer|Kiln,Works|Draft", defaults=["probability=0.1"])
    assert risk_of(found) == pytest.approx(0.19)
    assert noted(found, '"Draft"', "left out")


def test_a_repeated_link_must_agree():
    with pytest.raises(InputError, match=r"Cell A3: .* listed twice, with another impact"):
        read(f"{OURS},Impact|Kiln,Works,0.1,0.5|Kiln,Works,0.1,0.6|Works,,0")


@pytest.mark.parametrize(
    ("tiers", "words"),
    [(("Tier 2", "T1", "0"), "turned round"), (("1", "2", "OEM"), "follow from"), (("1", "1", "2"), "Pit to Kiln")],
)
def test_tiers_as_people_count_them(tiers, words):
    found = read("Supplier,Customer,Risk,Tier|Pit,Kiln,0.1,{}|Kiln,Works,0,{}|Works,,0,{}".format(*tiers))
    assert [(p.name, p.echelon) for p in found.chain.participants] == [("Pit", 1), ("Kiln", 2), ("Works", 3)]
    assert noted(found, words)


def test_firms_join_their_links_by_id_and_pass_on_their_product():
    firms = [
        ["ID", "Name", "Product", "Probability", "Level"],
        [1, "Kiln", "brick", 0.1, 1],
        [2, "Kiln", "brick", 0.2, 1],
    ]
    firms += [[3, "Works", "houses", 0.5, 0], [4, "Idle", "", 0.9, 1]]
    found = opened(list_book(Firms=firms, Links=[["Supplier ID", "Customer ID"], [1, 3], [2, 3]]))
    assert links(found) == {("Kiln (1)", "Works"), ("Kiln (2)", "Works")}
    assert risk_of(found) == pytest.approx(1 - 0.5 * 0.98)
    assert noted(found, "left out: Idle")


def test_one_table_may_name_its_customers_by_id():
    assert links(read("Id,Name,Parent id,Risk|a,Kiln,b,0.1|b,Works,,0")) == {("Kiln", "Works")}


def test_an_id_is_the_same_with_a_decimal_point():
    assert links(read("From,To|1,2.0", "Id,Name,Risk|1.0,Kiln,0.1|2,Works,0")) == {("Kiln", "Works")}


def test_an_id_with_two_names_is_a_question():
    with pytest.raises(InputError, match=r'File "b.csv", cell A3: "1" is Yard here, but Kiln before'):
        read("From,To|1,2", "Id,Name,Risk|1,Kiln,0.1|1,Yard,0.1|2,Works,0")
    found = read("From,To|1,2", "Id,Name,Risk|1,Kiln,0.1|1,Yard,0.1|2,Works,0", same=["Yard=Kiln"])
    assert links(found) == {("Yard", "Works")}


def test_a_workbook_of_several_chains_asks_which():
    sheets = {f"{n} links": [["From", "To"], ["Kiln", "Works"]] for n in (1, 2)}
    sheets |= {f"{n} firms": [["Name", "Risk"], ["Kiln", n / 10], ["Works", 0]] for n in (1, 2)}
    with pytest.raises(InputError, match=r'sheets=\["1 links", "1 firms"\]'):
        opened(list_book(**sheets))
    assert risk_of(
        parse(saved(list_book(**sheets)), "m.xlsm", Reading(sheets=["2 links", "2 firms"]))
    ) == pytest.approx(0.2)


def test_paths_run_from_the_highest_tier_whatever_the_order_of_columns():
    found = read("OEM,Tier 1 supplier,Tier 2 supplier|Works,Kiln,Pit|Works,-,Well", defaults=["probability=0.1"])
    assert links(found) == {("Pit", "Kiln"), ("Kiln", "Works"), ("Well", "Works")}
    with pytest.raises(InputError, match="Cell A2: the path from Well has no end"):
        read("OEM,Tier 1,Tier 2|,,Well|Works,Kiln,Pit", defaults=["probability=0.1"])


@pytest.mark.parametrize("levels", [(0, 1, 2, 1), (1, 2, 3, 2), ("0", ".1", "..2", ".1"), ("1", "1.1", "1.1.1", "1.2")])
def test_an_indented_bill_of_materials(levels):
    found = read("BOM level,Component,Risk|{},Pump,0|{},Motor,0.1|{},Seal,0.2|{},Hose,0".format(*levels))
    assert links(found) == {("Motor", "Pump"), ("Seal", "Motor"), ("Hose", "Pump")}


def test_levels_that_skip_or_are_only_sorted_are_not_trusted():
    with pytest.raises(InputError, match="Cell A3: level 2 has no row of level 1"):
        read("Level,Part,Risk|0,Pump,0|2,Seal,0.1")
    with pytest.raises(InputError, match=r"Cell A3: .* is not a level"):
        read("Level,Part,Risk|0,Pump,0|#DIV/0!,Seal,0.1")
    assert "order of the rows" in read("Level,Part,Risk|0,Pump,0|1,Motor,0|1,Hose,0|2,Seal,0.1").chain["Seal"].review


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_dataframes_take_the_same_choices():
    edges = pd.DataFrame({"a": [1, 2, 3, 3], "b": [3, 3, None, 1]})
    firms = pd.DataFrame(
        {"Name": ["Kiln", "Yard", "Works"], "Risk": ["High", None, 0], "Country": ["Peru", "Peru", None]}
    )
    chain = scm.load(
        edges,
        with_tables=firms.set_index(pd.Index([1, 2, 3], name="Id")),
        columns={"participant": "a", "supplies": "b"},
        ratings={"probability": {"High": 0.2}},
        defaults={"probability": "10%"},
        drop_links=[("Works", "Kiln")],
        hazards={"Peru": (0.5, 1)},
    )
    assert scm.risk(chain) == pytest.approx(1 - 0.8 * 0.9 * 0.5)


def test_a_group_of_alternatives_is_an_input():
    text = "Vendor,Customer,Alternative group,Failure probability\nA,Plant,API,0.1\nB,Plant,API,0.2\nPlant,,,0\n"
    assert scm.risk(parse(text.encode(), "list.csv").chain) == pytest.approx(0.1 * 0.2)
