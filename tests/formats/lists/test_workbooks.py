"""One small chain, written down in many ways. Each must give the same model. All figures are illustrative."""

import itertools
import random

import pytest

from scm.cli import main
from scm.formats import files
from scm.formats.reading import Reading
from scm.narrative.caveats import assumed_figures
from scm.narrative.read_back import needs_of, unread_figures
from tests.formats.books import book_of, list_book, noted, saved

PLAIN = {
    "links": "Supplier;Customer;Input;Share;Stock at customer (days)|Vat;Brewery;yeast;70%;14|"
    "Cask;Brewery;yeast;30%;14|Farm;Brewery;hops;100%;28|Brewery;Beer;kegs;100%;7|Vat;Cider;yeast;100%;21",
    "outages": "Supplier;Outages a year;Outage length (days);Output lost|Vat;0.2;42;50%|Cask;0.5;7;|Farm;0.1;70;|"
    "Brewery;0.25;14;",
    "losses": "Product;Loss a day (k€)|Beer;85|Cider;40",
    "hazards": "Hazard;Hits;Outages a year;Outage length (days)|Drought;Vat, Farm;0.05;28",
    "options": "Option;Applies to;Input;Days;Spare (share of need);Starts after (days);Effect;Shortening;"
    "Ready after (months);One-off cost (k€);Yearly cost (k€)|Cellar;Brewery, Cider;yeast;42;;;;;3;60;12|"
    "Imports;Brewery;hops;;40%;21;;;9;35;24|Audits;Vat;;;;;25%;;6;5;6|Spares;Farm, Cask;;;;;;30%;12;48;",
    "settings": "Budget (k€);400|Appraisal period (years);5|Discount rate;4%",
}
OTHERWISE = {
    "links": [
        "Taker;Stuff;Giver;Quota;Autonomy (weeks)|Brewery;yeast;Vat;70;2|Brewery;yeast;Cask;30;2"
        "|Brewery;hops;Farm;100;4|"
        "Beer;kegs;Brewery;100;1|Cider;yeast;Vat;100;3",
        "who;needs;gets it from;keeps|Brewery;yeast;Vat (70%), Cask (30%);a fortnight|ditto;hops;all from Farm;4 wks|"
        "Beer;kegs;Brewery (sole);a week|Cider;yeast;Vat 100%;3 wks",
        "Buyer;Input;;Main source;;Second source;|;Item;Days of cover;Name;Share;Name;Share"
        "|Brewery;yeast;14;Vat;0.7;Cask;0.3|"
        ";hops;28;Farm;1;;|Beer;kegs;7;Brewery;1;;|Cider;yeast;21;Vat;1;;",
        "Consignee;Item;Inventory (days);Vat;Cask;Farm;Brewery|Brewery;yeast;14;70;30;;|Brewery;hops;28;;;100;|"
        "Beer;kegs;7;;;;100|Cider;yeast;21;100;;;",
    ],
    "outages": [
        "Outfit;Goes down;Out for (wks);Still running|Vat;1 in 5 yrs;6;half|Cask;every other year;1;none|"
        "Farm;once in ten years;10;none|Brewery;1 in 4 yrs;2;none",
        "Operator;MTBF (months);MTTR;Unit;Derating (%)|Vat;60;6;weeks;50|Cask;24;168;hours;100|Farm;120;70;days;100|"
        "Brewery;48;2;weeks;100",
    ],
    "losses": [
        "service;cost per day if we run out;basis|Beer;€85k;cancelled orders|Cider;40000;a guess",
        "Service;Beer;Cider|Customers served;900;300|Damage per week (€m);0.595;0.28",
    ],
    "hazards": ["Threat;Return period (years);Weeks;Vat;Cask;Farm|Drought;20;4;x;;x"],
    "options": [
        "idea;who for;what we get;ready in;set up €;per month €"
        "|Cellar;Brewery + Cider;extra 6 wks of yeast each;3 months;€60k;1000|"
        "Imports;Brewery;another farm does 40% of the hops, 3 wks to kick in;9 months;35000;€2k|"
        "Audits;Vat;a quarter fewer problems;6 months;5000;500"
        "|Spares;Farm and Cask;stoppages 30% shorter;1 yr;€48k;-|Total;;;;148000;",
        "Project;Cellar;Imports;Audits;Spares|Type;Stockpile;Backup vendor;Fewer outages;Faster recovery|"
        "Who it covers;Brewery, Cider;Brewery;Vat;Farm, Cask|Product;yeast;hops;;|Added days;42;;;|"
        "Share of demand covered;;40%;;|Days to first delivery;;21;;|Reduction;;;25%;30%|Months to stand up;3;9;6;12|"
        "Upfront (k€);60;35;5;48|Annual O&M (k€);12;24;6;",
    ],
    "settings": ["We have €0.4m to spend. Finance want it looked at over five years, discounted at 4 per cent."],
}


def accepted(*tables, **choices):
    return files.parse(book_of(*tables), "beer.xlsx", Reading(accept=True, **choices))


def figures(chain):
    """By meaning, with amounts in thousands."""
    thousand = chain["Beer"].daily_loss / 85
    found = {"budget": chain.budget / thousand, "years": chain.years, "discount": chain.discount}
    for item in (*chain.participants, *chain.hazards):
        found |= {(item.name, n): value for n, value in enumerate(item.outages or ())}
    for p in chain.participants:
        found[p.name, "loss"] = (p.daily_loss or 0) / thousand
        for needed in p.behaviour.inputs:
            found[p.name, needed.name] = needed.stock
            for source in needed.sources:
                terms = (needed.usual_shares.get(source, 0), *needed.terms_of(source)[1:])
                found |= {(p.name, needed.name, source, n): value for n, value in enumerate(terms)}
    found |= {(hazard.name, name): chance for hazard in chain.hazards for name, chance in hazard.hits.items()}
    for m in chain.measures:
        (level,), key = m.levels, (m.name, m.against, m.input, *sorted(m.protects))
        own = (level.cost / thousand, (level.yearly or 0) / thousand, getattr(level, level.effect), m.ready_months)
        found |= {(*key, level.effect, n): value for n, value in enumerate(own)}
    return found


def test_the_plain_workbook_gives_its_figures_with_no_question():
    chain = files.parse(book_of(*PLAIN.values()), "beer.xlsx").chain
    yeast, hops = chain["Brewery"].behaviour.inputs
    assert (dict(yeast.shares), yeast.stock, hops.spares) == (
        {"Vat": 0.7, "Cask": 0.3},
        14,
        (("Imports (source)", 0.4, 21),),
    )
    assert (chain["Vat"].outages, chain["Imports (source)"].outages) == ((0.2, 42, 1, 0.5), None)
    assert (chain.hazards[0].hits, chain.hazards[0].outages) == ({"Vat": 1, "Farm": 1}, (0.05, 28, 1, 1))
    assert [(m.protects, m.ready_months, m.levels[0].effect) for m in chain.measures] == [
        (("Brewery", "Cider"), 3, "days"),
        ((), 9, "cuts"),
        (("Vat",), 6, "cuts"),
        (("Farm", "Cask"), 12, "shortens"),
    ]
    assert (chain.budget, chain.years, chain.discount, chain["Beer"].daily_loss, chain.origins) == (
        400,
        5,
        0.04,
        85,
        (),
    )


@pytest.mark.parametrize(("part", "number"), [(part, n) for part, ways in OTHERWISE.items() for n in range(len(ways))])
def test_other_words_and_layouts_give_the_same_model(part, number):
    found = accepted(*(PLAIN | {part: OTHERWISE[part][number]}).values()).chain
    assert figures(found) == pytest.approx(figures(accepted(*PLAIN.values()).chain))


@pytest.mark.parametrize("seed", range(8))
def test_the_order_of_sheets_and_columns_makes_no_difference(seed):
    rng, tables = random.Random(seed), []
    for part, table in (PLAIN | {"links": OTHERWISE["links"][0], "outages": OTHERWISE["outages"][0]}).items():
        columns = list(zip(*(row.split(";") for row in table.split("|")), strict=True))
        tables.append(table if part == "settings" else list(zip(*rng.sample(columns, len(columns)), strict=True)))
    found = accepted(*rng.sample(tables, len(tables))).chain
    assert figures(found) == pytest.approx(figures(accepted(*PLAIN.values()).chain))


def test_tables_may_stand_under_and_beside_each_other_on_one_sheet():
    rows = {part: [row.split(";") for row in table.split("|")] for part, table in PLAIN.items()}
    beside = [
        [*left, "", *right] for left, right in itertools.zip_longest(rows["outages"], rows["losses"], fillvalue=[])
    ]
    sheet = [
        *rows["settings"],
        [],
        *beside,
        [],
        *rows["links"],
        ["Common causes"],
        *rows["hazards"],
        [],
        *rows["options"],
    ]
    assert figures(accepted(sheet).chain) == pytest.approx(figures(accepted(*PLAIN.values()).chain))


def test_tables_from_a_database_are_joined_by_their_codes():
    chain = accepted(
        "node_id;node_name;headroom_pct|N1;Vat;20|N2;Cask;|N3;Beer;",
        "item_cd;item_desc|I1;yeast",
        "src_node_id;dst_node_id;item_cd;volume_share|N1;N3;I1;0.6|N2;N3;I1;0.4",
        "node_id;loss_eur_per_day|N3;900",
        "threat_id;threat_name;annual_freq;duration_days|T1;Frost;0.1;15",
        "threat_id;node_id|T1;N1|T1;N2",
    ).chain
    (needed,) = chain["Beer"].behaviour.inputs
    assert (needed.name, dict(needed.spare), chain["Beer"].daily_loss) == ("yeast", {"Vat": 0.12}, 900)
    assert chain.hazard_by_name["Frost"].hits == {"Vat": 1, "Cask": 1}


def test_a_group_stands_for_its_members():
    firms = "Company;Role;Country|Vat;Yeast maker;Peru|Cask;Yeast maker;Chile|Farm;Grower;Peru"
    hazards = (
        "Hazard;Hits;Outages a year;Outage length (days)|Blight;All yeast makers;0.1;5|Quake;All sites in Peru;0.1;5"
    )
    chain = accepted(PLAIN["links"], firms, hazards).chain
    assert [set(hazard.hits) for hazard in chain.hazards] == [{"Vat", "Cask"}, {"Vat", "Farm"}]


LOG = "Date;Firm;Days out;Output lost|2016-01-10;Vat;10;100%|2019-01-10;Vat;30;20%|2022-05-01;Cask;20;100%"


def test_a_clean_record_counts_as_half_an_outage_and_depths_are_weighted_by_days():
    chain = accepted(PLAIN["links"], f"Stoppages, Jan 2015 - Dec 2022|{LOG}").chain
    assert chain["Vat"].outages == pytest.approx((2 / 8, 20, 1, 0.4), rel=1e-3)
    assert chain["Farm"].outages == pytest.approx((0.5 / 8, 20, 1, 0.6), rel=1e-3)
    assert {origin.owner for origin in assumed_figures(chain)} == {"Farm", "Brewery"}


def test_what_rests_on_guessed_years_or_a_guessed_rate_is_assumed():
    tables = PLAIN["links"], PLAIN["losses"], PLAIN["options"], LOG

    def assumed(**choices):
        return {(one.owner, one.key) for one in assumed_figures(accepted(*tables, **choices).chain)}

    assert assumed() - assumed(observed=["2013..2022"], years=["10"], discount=["3%"]) == {
        ("Vat", "outages.per_year"),
        ("Cask", "outages.per_year"),
        ("The appraisal", "appraisal.years"),
        ("The appraisal", "appraisal.discount"),
    }
    chain = accepted(*tables).chain
    for name in ("m.json", "m.xlsx"):
        assert files.parse(files.serialise(chain, name).content, name).chain == chain


def test_a_range_is_a_question_that_blocks_nothing_and_a_bad_cell_costs_no_other():
    options = "Option;Kind;Applies to;Days;Ready after (months);One-off cost (k€)|Cellar;Stock;Beer;20-40;soon;c. €1m"
    tables = PLAIN["links"], PLAIN["outages"], options
    found = files.survey([("beer.xlsx", book_of(*tables))])
    (level,) = found.found.chain.measures[0].levels
    assert (level.days, level.cost) == (30, 1000)
    assert {q.prefix: q.blocks for q in found.questions} == {
        "Cellar 20-40:days=": False,
        "Cellar c. €1m:cost=": False,
        "rows=": True,
    }
    assert [detail.place for q in found.questions for detail in q.details] == ['Sheet "S3", cell E2']
    (level,) = accepted(*tables, fill=["Cellar 20-40:days=25", "Cellar c. €1m:cost=900"]).chain.measures[0].levels
    assert (level.days, level.cost) == (25, 900)


def test_a_unit_can_be_added_to_a_choice_of_column():
    chain = accepted(*PLAIN.values(), columns=["stock=Stock at customer (days) (weeks)"]).chain
    assert chain["Beer"].behaviour.inputs[0].stock == 49


def test_accept_prints_each_proposal_and_stores_it(tmp_path, capsys):
    (path := tmp_path / "beer.xlsx").write_bytes(book_of(PLAIN["links"], PLAIN["losses"]))
    assert main(["risk", str(path)]) == 2
    assert "--accept" in capsys.readouterr().err
    found = files.read_file(path, Reading(accept=True))
    assert noted(found, "A proposal was taken", '--default "rate=once in 10 years"')
    assert found.chain.import_choices == '{"defaults": ["rate=once in 10 years", "length=2 months"]}'


def test_one_row_of_each_part_is_read_back_and_what_is_missing_is_said():
    losses = "Product;Loss a day (k€);Turnover (€m)|Beer;85;12|Cider;40;7"
    found = files.survey([("beer.xlsx", book_of(PLAIN["links"], losses))])
    links, outages, costs, options, _ = needs_of(found, found.found.chain)
    assert links.sentences == ("Brewery gets 70% of its yeast from Vat, and holds 14 days.",)
    assert outages.missing == "No outages were found, so every supplier's risk would be our guess."
    assert (costs.sentences[0].startswith("A day without Beer costs 85 k€."), bool(options.missing)) == (True, True)
    assert unread_figures(found) == ['"Turnover (€m)" on "S2": 12, 7']


REGISTER = {
    "Links": [["Supplier", "Supplies", "Input"], ["Kiln", "Cement", "Clinker"], ["Pit", "Cement", "Gypsum"]],
    "Products": [["Product", "Loss a day (£k)"], ["Cement", 10]],
    "Risks": [["Hazard", "Hits", "Times a year", "Duration (days)"], ["Fire", "Kiln", 0.1, 30]],
    "Options": [
        ["Option", "Type", "Applies to", "Effect", "Cost (£k)"],
        ["Sprinklers", "Fewer outages", "Kiln", 0.5, 9],
    ],
}


def test_a_register_speaks_for_those_whom_it_names_and_hardening_works_against_it():
    chain = files.parse(saved(list_book(**REGISTER)), "cement.xlsx", Reading(accept=True)).chain
    assert (chain["Kiln"].rate, chain["Pit"].rate) == (None, 0.1)
    assert (chain.measures[0].hazard, chain.measures[0].protects) == ("Fire", ("Kiln",))


def test_an_outage_of_unknown_length_still_counts_for_the_depth():
    log = [
        ["Supplier", "Start", "Days", "Output lost"],
        ["Kiln", "2020-01-05", 18, "50%"],
        ["Kiln", "2022-03-01", "tbc", "100%"],
    ]
    book = list_book(Links=REGISTER["Links"], Products=REGISTER["Products"], Log=log)
    assert files.parse(saved(book), "cement.xlsx", Reading(accept=True)).chain["Kiln"].depth == 0.75


@pytest.mark.parametrize("share", ["about 0.7", "\uff10\uff0e\uff17", "0.6-0.8"])
@pytest.mark.parametrize("above", [[], [["Details", None, "Values"]]])
def test_a_share_in_words_has_the_scale_of_its_column_under_any_group_heading(share, above):
    header = ["Supplier", "Supplies", "Share", "Stock (weeks)", "Outages a year", "Outage length (days)"]
    links = [*above, header, ["Kiln", "Cement", share, 2, 0.1, 30], ["Pit", "Cement", 0.3, 2, 0.2, 10]]
    book = list_book(Links=links, Products=REGISTER["Products"])
    (needed,) = files.parse(saved(book), "cement.xlsx", Reading(accept=True)).chain["Cement"].behaviour.inputs
    assert (dict(needed.shares), needed.impact, needed.stock) == (pytest.approx({"Kiln": 0.7, "Pit": 0.3}), 1, 14)
