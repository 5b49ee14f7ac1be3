"""Whole workbooks: rates, stocks and losses by the day, outage records, and options."""

import datetime
import math

import numpy as np
import pytest

from scm.analysis.uncertainty import drawn_chain
from scm.errors import InputError
from scm.formats import files
from scm.formats.lists.templates import template
from scm.formats.reading import Reading
from scm.inference import risks
from scm.model.edits.records import basis_of
from scm.narrative.actions import named
from scm.ui.work.upload_reader import preview
from tests.formats.books import book_of

LINKS = "Supplier;Supplies to;Input;Outages a year;Outage length (days)|Vat;Brewery;yeast;0.2;100|Farm;Brewery;hops;0;"
LOSSES = "Product;Loss a day (k€)|Brewery;10"
OPTIONS = "Option;Kind;Applies to;Input;Supplier;Days;Effect;One-off cost (k€);Yearly cost (k€)|"
TERMS = {"years": ["2"], "discount": ["25%"]}
DECADE = {"observed": ["2011..2020"]}
YEARS = 3653 / 365


def read(*tables, **choices):
    return files.parse(book_of(*tables), "list.xlsx", Reading(**choices)).chain


def questions(*tables, **choices):
    found = files.survey([("list.xlsx", book_of(*tables))], Reading(**choices))
    return {question.setting.as_flags() for question in found.questions if question.blocks}


def days_short(chain, plan=None):
    return 365 * risks(chain, [plan or {}])[0]


def test_rates_lengths_stocks_and_losses_are_read_in_their_units():
    chain = read(
        "Supplier;Customer;Stops in 10 years;Duration (weeks);Our stock (months)|Vat;Brewery;2;10;1|"
        "Farm;Brewery;once in 4 years;2 months;approx 3 days",
        "Product;Loss per week (k€)|Brewery;70",
    )
    assert [(p.rate, p.length) for p in chain.participants] == [(0.2, 70), (0.25, 60), (None, None)]
    assert [needed.stock for needed in chain["Brewery"].behaviour.inputs] == [30, 3]
    assert (chain["Brewery"].daily_loss, chain.currency) == (10, "k€")


def test_what_the_file_leaves_open_is_asked_and_counts_as_assumed():
    tables = "Supplier;Tier;Customer;Risk rating;Days of stock|Vat;1;Brewery;High;20", LOSSES
    assert questions(*tables) == {
        '--column "own_stock=Days of stock"',
        '--rating "rate:High=once in 5 years"',
        '--default "length=2 months"',
    }
    chain = read(*tables, columns=["stock=Days of stock"], ratings=["rate:High=0.5"], defaults=["length=40"])
    assert days_short(chain) == pytest.approx(0.5 * 40 * math.exp(-20 / 40))
    assert {(origin.key, origin.source) for origin in chain.origins if origin.is_assumed} == {
        ("outages.per_year", "rated"),
        ("outages.days", "defaulted"),
    }
    assert chain.echelon_names == ("Tier 1", "Products")


@pytest.mark.parametrize(("chance", "choices"), [("0.1", {}), ("High", {"ratings": ["probability:High=10%"]})])
def test_a_list_that_opens_without_time_stays_so(chance, choices):
    links = f"Supplier;Customer;Risk;Duration;Days of stock|Vat;Brewery;{chance};60;20|Brewery;;0;;"
    chain = read(links, LOSSES, "Supplier;Start;End|Vat;2020-01-01;2020-02-01", **choices)
    assert (chain.timed, risks(chain, [{}])) == (False, [pytest.approx(0.1)])


def test_records_merge_overlaps_and_count_those_still_going_on():
    day = datetime.datetime
    records = [
        ["Supplier", "Start", "End"],
        ["Vat", day(2012, 3, 1), day(2012, 3, 31)],
        ["vat", "20 March 2012", "10/04/2012"],
        ["Vat", "25/06/2015", "25/06/2015"],
        ["Vat", "2020-12-01", "ongoing"],
        ["Farm", "2020-12-21", None],
    ]
    chain = read(LINKS, records, **DECADE)
    assert (chain["Vat"].rate, chain["Vat"].length) == pytest.approx((3 / YEARS, (40 + 1 + 30) / 2))
    assert (chain["Farm"].rate, chain["Farm"].length) == pytest.approx((1 / YEARS, (40 + 1 + 30 + 10) / 2))
    assert basis_of(chain, "Vat") == "3 outages in 10 years, 1 still going on"
    assert [origin.address for origin in chain.origins if origin.is_assumed] == [("Farm", "outages.days", "")]


def test_few_records_give_a_wide_range():
    def spread(count):
        chain = read(LINKS, "Supplier;Year;Duration (days)" + "|Vat;2015;5" * count, **DECADE)
        rng = np.random.default_rng(0)
        return np.log([drawn_chain(chain, rng)["Vat"].rate for _ in range(400)]).std()

    assert (spread(1), spread(25)) == pytest.approx((1, 0.2), rel=0.12)


def test_a_date_that_could_be_either_is_a_question():
    records = "Supplier;Start;End|Vat;01/02/2015;01/03/2015"
    assert questions(LINKS, records, **DECADE) == {"--default dates=dmy"}
    lengths = [read(LINKS, records, defaults=[f"dates={order}"], **DECADE)["Vat"].length for order in ("dmy", "mdy")]
    assert lengths == [28, 1]


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Supplier;Start;End|Vat;2015-03-01;2015-02-01", "cell C2: the outage ends on 2015-02-01, before it starts"),
        ("Supplier;Start;End|Vat;2009-03-01;2009-04-01", "cell B2: the outage began outside the time observed"),
        ("Supplier;Start;End|Vat;;2015-02-01", "cell B2: the outage has no start"),
        ("Supplier;Start;End|Vats;2015-01-01;2015-02-01", 'cell A2: "Vats" is not in the chain. Did you mean "Vat"'),
        (OPTIONS + "Wall;Fewer outages;Mill;;;;50%;5;", 'cell C2: Wall: "Mill" is not in the chain'),
        (OPTIONS + "Pile;Stock;Brewery;malt;;5;;5;", 'Brewery has no input called "malt"'),
    ],
)
def test_a_row_that_cannot_be_used_is_named_and_can_be_left_out(table, words):
    with pytest.raises(InputError, match=words):
        read(LINKS, table, **DECADE)
    assert days_short(read(LINKS, table, defaults=["rows=skip"], **DECADE)) == pytest.approx(20)


def test_records_of_a_country_give_a_hazard_for_everyone_there():
    links = "Supplier;Customer;Country;Outages a year|Vat;Brewery;PRC;0|Farm;Brewery;CN;0"
    (hazard,) = read(links, "Country;Year;Duration (days)|China;2015;50", **DECADE).hazards
    assert (hazard.hits, hazard.rate, hazard.length) == ({"Vat": 1, "Farm": 1}, pytest.approx(1 / YEARS), 50)


def test_each_kind_of_option_becomes_its_measure():
    rows = (
        "Beer for 50 days;Stockpile;Brewery;;;;;40;10|Beer for 100 days;Stock;Brewery;;;100;;90;|"
        "Yeast store;Stock;;yeast;;25;;5;|Wall;Fewer outages;Vat;;;;25%;7;|Spares;Shorter outages;Vat;;;;40%;8;|"
        "Agreement;Second source;Brewery;yeast;Cooper;;;;3|Total;;;;;;;150;"
    )
    chain = read(LINKS + "|Cooper;Farm;casks;0;", LOSSES, OPTIONS + rows, **TERMS)
    found = {
        named(chain, m.name, level): (cost, days_short(chain, {m.name: level}))
        for m in chain.measures
        for level, cost in chain.for_sale(m.name).items()
    }
    assert found == {
        "Beer for 50 days": (58, pytest.approx(20 * math.exp(-0.5))),
        "Beer for 100 days": (90, pytest.approx(20 * math.exp(-1))),
        "Yeast store": (5, pytest.approx(20 * math.exp(-0.25))),
        "Wall": (7, pytest.approx(15)),
        "Spares": (8, pytest.approx(12)),
        "Agreement": (5.4, 0),
    }
    assert (len(chain.measures), days_short(chain)) == (5, pytest.approx(20))
    assert chain.measure_by_name["Agreement"].customers == ("Brewery",)


def test_what_an_option_lacks_is_asked_with_a_proposal_from_its_own_words():
    options = (
        "Measure;Type;Applies to;Cost (k€);Notes|Dyke;Flood defence;Vat;5;1 of the 4 stops was a flood|"
        "Qualify a rival (Cask, Czechia);New supplier;Vat;9;"
    )
    assert questions(LINKS, options) == {
        "--fill Dyke:effect=25%",
        '--fill "Qualify a rival (Cask, Czechia):source=Cask"',
    }
    chain = read(LINKS, options, fill=["Dyke:effect=50%", "Qualify a rival (Cask, Czechia):source=Cask"])
    assert (chain["Cask"].place, days_short(chain), days_short(chain, {"Dyke": "funded"})) == pytest.approx(
        ("Czechia", 20, 10)
    )
    assert days_short(chain, {chain.measures[1].name: "funded"}) == 0


def test_a_newer_workbook_updates_the_model_and_records_alone_can_be_added():
    first = read(LINKS, LOSSES, OPTIONS + "Wall;Fewer outages;Vat;;;;25%;7;", **TERMS)
    newer = book_of(
        LINKS.replace("0.2", "0.4"), LOSSES, OPTIONS + "Wall;Fewer outages;Vat;;;;50%;9;|Pile;Stock;Brewery;;;5;;1;"
    )
    chain = preview(newer, "list.xlsx", Reading(**TERMS), {}, outdated=first).chain
    assert (days_short(chain), days_short(chain, {"Wall": "funded"})) == pytest.approx((40, 20))
    assert [chain.for_sale(m.name) for m in chain.measures] == [{"funded": 9}, {"funded": 1}]

    records = b"Supplier,Start,End\nVat,2015-01-01,2015-01-31\n"
    added = preview(records, "stops.csv", Reading(**DECADE), {}, outdated=chain)
    assert (days_short(added.chain), added.chain.measures) == (pytest.approx(30 / YEARS), chain.measures)
    assert {change.what for change in added.account.changes} == {"Outage rate", "Outage length"}
    assert "no list of suppliers" in preview(records, "stops.csv", Reading(), {}).survey.problems[0].text


def test_the_template_opens_whole():
    chain = files.parse(template("days"), "t.xlsx", Reading(observed=["2015..2024"], **TERMS)).chain
    assert (chain.targets, len(chain.measures), basis_of(chain, "Quartz mine")) == (
        ("Vaccine",),
        4,
        "2 outages in 10 years",
    )


IN_OTHER_WORDS = book_of(
    "Company;Medicine;Delivers to;Share of customer volume;Stoppages in last 10 yrs;Typical stoppage (weeks)|"
    "North;Heparin;Filler;0.8;3;6-8|South;Heparin;Filler;0.2;1;2|Filler;Heparin;Wards;1;1;",
    "Sector;Cost per week of shortage (EUR k)|Heparin;700",
    "Company;From;Until|North;2020-01-01;2020-01-31",
    "Measure;Applies to;One-off cost (EUR k);Expected effect|Reserve;Filler;90;+8 weeks stock|"
    "Audits;North;25;30% fewer stoppages",
)


def surveyed(**choices):
    return files.survey([("a.xlsx", IN_OTHER_WORDS)], Reading(**choices))


def test_a_workbook_in_other_words_needs_nothing_typed_that_it_says():
    found = surveyed(defaults=("records=given",))
    chain = found.found.chain
    assert found.unread == []
    assert (chain["North"].rate, chain["North"].length) == pytest.approx((0.3, 49))
    assert dict(chain["Filler"].behaviour.inputs[0].shares) == {"North": 0.8, "South": 0.2}
    assert (chain.targets, chain["Wards"].daily_loss) == (("Wards",), 100)
    reserve, audits = (measure.levels[0] for measure in chain.measures)
    assert (reserve.days, audits.cuts) == (56, 0.3)


def test_records_that_contradict_a_given_rate_count_and_are_pointed_out():
    found = surveyed()
    assert (found.found.chain["North"].rate, found.found.chain["North"].length) == pytest.approx((0.1, 30), rel=1e-3)
    (question,) = (one for one in found.questions if one.prefix == "records=")
    assert found.found.chain["North"].review == question.details[0].text
    assert (
        question.details[0].text
        == "North is said to stop 3 times in 10 years, but stops once in 10 years by the records."
    )


def test_an_answered_question_says_whom_it_now_concerns():
    found = surveyed(defaults=("length=7 weeks",), columns=("unused=Typical stoppage (weeks)",))
    assert [one.text for one in found.settled] == [
        "How long does an outage last? Nothing is given for South and Filler."
    ]
    assert found.unread == ["Typical stoppage (weeks)"]


def test_an_option_whose_cost_is_still_to_come_is_not_taken_as_cheap():
    options = OPTIONS + "Cellar;Stock;Brewery;;;30;;TBC;5"
    assert read(LINKS, LOSSES, options, **TERMS).measures == ()
    (level,) = read(LINKS, LOSSES, options, fill=["Cellar:cost=40"], **TERMS).measures[0].levels
    assert (level.cost, level.yearly) == (40, 5)


@pytest.mark.parametrize(
    ("often", "long", "rate", "length"),
    [
        ("Outages (last 5 years)", "Outage length (h)", 0.4, 2),
        ("Outages in the last five years", "Downtime (minutes)", 0.4, 48 / 1440),
        ("Outages per week", "Outage length (hrs)", 2 * 365 / 7, 2),
        ("Outages in last 24 months", "Duration_weeks", 1, 336),
        ("Outages in 2015-2024", "Outage length (mo)", 0.2, 1440),
        ("Outages a year", "Outage length per year", 2, 48),
    ],
)
def test_a_heading_gives_its_unit_however_it_is_written(often, long, rate, length):
    vat = read(f"Supplier;Customer;{often};{long}|Vat;Brewery;2;48", columns=[f"rate={often}", f"length={long}"])["Vat"]
    assert (vat.rate, vat.length) == pytest.approx((rate, length))


@pytest.mark.parametrize("name", ["3-year contract for stock", "Raise stock from 30 days to 90 days"])
def test_days_in_a_name_that_could_mean_something_else_are_asked_for(name):
    (question,) = questions(LINKS, LOSSES, f"{OPTIONS}{name};Stock;Brewery;;;;;5;", **TERMS)
    assert f"{name}:days=" in question


PLAIN_LIST = "Supplier;Customer;Probability|Vat;Brewery;10%|Farm;Brewery;20%|Brewery;;1%"


@pytest.mark.parametrize(
    "tables",
    [
        ["Supplier;Customer;Probability;Medicine;Duration|Vat;Brewery;10%;a;12|Farm;Brewery;20%;a;24|Brewery;;1%;;"],
        [PLAIN_LIST, "Country;Product;Value|Peru;ore;5|Chile;ore;7"],
        [PLAIN_LIST, "Option;Kind;Applies to;Price|Dyke;Wall;Vat;5"],
    ],
)
def test_a_list_without_time_opens_as_it_did_beside_what_a_timed_one_would_read(tables):
    chain = read(*tables)
    assert (chain.targets, chain.measures) == (("Brewery",), ())
    assert risks(chain, [{}])[0] == pytest.approx(1 - 0.9 * 0.8 * 0.99)


def test_a_list_that_names_a_mitigation_is_no_table_of_options():
    chain = read("Supplier;Customer;Mitigation;Annual cost|Vat;Brewery;dyke;5", defaults=["probability=10%"])
    assert risks(chain, [{}])[0] == pytest.approx(0.19)
