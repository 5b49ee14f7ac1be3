"""Updating a model from a newer workbook, as the page does it."""

import random
from dataclasses import replace
from datetime import datetime

import pytest

from scm.formats.files import parse, serialise
from scm.formats.lists.kept_choices import kept_reading
from scm.formats.reading import Reading
from scm.model import Hazard, Level, Measure, Plan, Scenario
from scm.model.comparison import compare
from scm.model.edits.origins import reviewed
from scm.model.edits.participants import update
from scm.model.edits.references import renamed
from scm.model.figures import figures_of
from scm.ui.work.upload_reader import preview
from tests.formats.books import list_book, saved

OPTION = (
    "Option",
    "Type",
    "Applies to",
    "Input",
    "Supplier",
    "Days",
    "Effect",
    "One-off cost (£k)",
    "Yearly cost (£k)",
)


def sheets():
    """Illustrative. One record has a misspelt name, and one option has no effect."""
    return {
        "Suppliers": [
            [
                "Supplier",
                "Supplies",
                "Material",
                "Share",
                "Customer's stock (days)",
                "Outages a year",
                "Outage length (days)",
            ],
            ["Ash Salts", "Press House", "Salt", 0.8, 20, None, None],
            ["Birch Salts", "Press House", "Salt", 0.2, 20, None, None],
            ["Cap Works", "Press House", "Caps", 1, 10, 0.1, 40],
            ["Deep Mine", "Ash Salts", "Brine", 1, None, None, None],
            ["Press House", "Saline", "Bags", 1, 7, 0.2, 15],
        ],
        "Products": [["Product", "Loss a day (£k)"], ["Saline", 40]],
        "Outages": [
            ["Supplier", "Start", "End"],
            ["Ash Salts", datetime(2016, 1, 1), datetime(2016, 3, 1)],
            ["Birch Salts", datetime(2019, 5, 1), datetime(2019, 5, 31)],
            ["Brich", datetime(2020, 5, 1), datetime(2020, 5, 11)],
            ["Ash Salts", datetime(2024, 6, 1), datetime(2024, 7, 1)],
        ],
        "Risk register": [
            ["Hazard", "Hits", "Times a year", "Duration (days)"],
            ["Port strike", "Ash Salts; Cap Works", 0.2, 14],
        ],
        "Options": [
            list(OPTION),
            ["Salt store 30", "Stockpile", "Press House", "Salt", None, 30, None, 100, 10],
            ["Salt store 90", "Stockpile", "Press House", "Salt", None, 90, None, 250, 20],
            ["Flood wall at Ash", "Fewer outages", "Ash Salts", None, None, None, 0.3, 70, None],
            ["Approve Elm", "Second source", "Press House", "Salt", "Elm Salts", None, None, 200, 15],
            ["Spare mould", "Shorter outages", "Cap Works", None, None, None, None, 30, None],
        ],
    }


def opened(tables, **choices):
    return preview(saved(list_book(**tables)), "supply.xlsx", Reading(**choices), {}).chain


def update_from(old, tables, *answers):
    reading = kept_reading(old).adding("defaults", *answers)
    result = preview(saved(list_book(**tables)), "newer.xlsx", reading, {}, outdated=old)
    assert result.chain, result.survey.problems
    return result


def asked(result):
    return [q for q in result.survey.questions if q.blocks and q.key not in result.accepted]


def offered(chain):
    return {m.title_of(level.name): level.cost for m in chain.measures for level in m.levels}


@pytest.fixture(scope="module")
def first():
    return opened(sheets())


def test_the_same_workbook_changes_nothing_and_asks_nothing(first):
    result = update_from(first, sheets())
    assert (result.account.changes, asked(result), result.chain) == ((), [], first)


def test_later_outages_are_asked_about_and_counted():
    old, tables = opened(sheets(), observed=["2010..2024"], defaults=["rows=skip"]), sheets()
    tables["Outages"].append(["Ash Salts", datetime(2025, 2, 1), datetime(2025, 4, 2)])
    result = update_from(old, tables)
    assert ("2010..2025",) in [question.proposed for question in asked(result)]
    assert (result.chain["Ash Salts"].rate, result.chain["Ash Salts"].length) == pytest.approx((3 / 16, 50), rel=1e-3)
    assert kept_reading(result.chain).observed[-1] == "2010..2025"


def test_going_on_without_one_row_says_nothing_of_another(first):
    tables = sheets()
    tables["Outages"].insert(1, ["Ahs", datetime(2017, 2, 1), datetime(2017, 4, 2)])
    (question,) = asked(update_from(first, tables))
    assert [detail.place[-2:] for detail in question.details] == ["A2"]


def test_options_that_come_and_go_are_named_and_removal_is_proposed(first):
    tables = sheets()
    tables["Options"][3] = ["Reserve", "Stockpile", "Saline", None, None, 20, None, 500, None]
    result = update_from(first, tables)
    assert result.account.summary[:2] == ("New: Reserve.", "Gone: Flood wall at Ash.")
    assert [(q.proposed, "Flood wall at Ash" in q.text) for q in asked(result)] == [(("Remove it",), True)]
    kept = update_from(first, tables, "withdrawn=keep").chain
    assert offered(kept) == offered(first) | {"Reserve": 500}
    assert offered(update_from(kept, tables).chain) == offered(kept)


def test_a_new_option_with_no_effect_is_asked_about(first):
    tables = sheets()
    tables["Options"].append(["Generator", "Fewer outages", "Birch Salts", None, None, None, None, 80, None])
    assert [q.text for q in asked(update_from(first, tables))] == [
        'What share of the outages does "Generator" prevent?'
    ]


def test_a_renamed_option_stays_one_and_its_scenario_follows(first):
    old, tables = replace(first, scenarios=(Scenario("Wall", Plan({"Flood wall at Ash": "funded"})),)), sheets()
    tables["Options"][3][0], tables["Options"][3][7] = "Flood wall at Ash Salts", 95
    result = update_from(old, tables)
    assert dict(result.chain.scenarios[0].plan) == {"Flood wall at Ash Salts": "funded"}
    assert [change[1:3] for change in result.account.changes] == [("Name", "Flood wall at Ash"), ("Cost", "£70k")]


@pytest.mark.parametrize("answer", ["remove", "keep"])
def test_a_withdrawn_level_leaves_the_other_once(first, answer):
    tables = sheets()
    del tables["Options"][4], tables["Options"][2]
    chain = update_from(first, tables, f"withdrawn={answer}").chain
    days = sorted(level.days for m in chain.measures for level in m.levels if level.days)
    assert (days, "Elm Salts" in chain.names) == (([30], False) if answer == "remove" else ([30, 90], True))


@pytest.mark.parametrize("alone", [True, False])
def test_a_new_price_leaves_the_typed_outages_of_a_second_source(first, alone):
    old, tables = update(first, "Elm Salts", rate=0.5, length=12), sheets()
    tables["Options"][4][7] = 260
    result = update_from(old, {"Options": [OPTION, tables["Options"][4]]} if alone else tables)
    assert result.account.changes == (("Approve Elm", "Cost", "£200k", "£260k"),)
    assert update_from(result.chain, tables).account.changes == ()


def test_a_typed_figure_gives_way_only_to_a_new_one_and_that_is_said(first):
    old, tables = update(first, "Cap Works", length=55), sheets()
    assert update_from(old, tables).chain["Cap Works"].length == 55
    tables["Suppliers"][3][6] = 45
    result = update_from(old, tables)
    assert result.chain["Cap Works"].length == 45
    assert any("45 days would replace your 55 days" in warning for warning in result.account.warnings)


def test_what_the_analyst_added_or_renamed_is_kept(first):
    storm, dyke = (
        Hazard("Storm", rate=0.1, length=9),
        Measure("Dyke", (Level("funded", 5, 0.5),), "own", ("Deep Mine",)),
    )
    old = replace(first, hazards=(*first.hazards, storm), measures=(*first.measures, dyke))
    old, tables = renamed(renamed(old, "Cap Works", "Caps"), "Caps", "Cap Co"), sheets()
    old = parse(serialise(old, "m.xlsx").content, "m.xlsx").chain
    tables["Suppliers"][3][6] = 45
    result = update_from(old, tables)
    assert result.account.changes == (("Cap Co", "Outage length", "40 days", "45 days"),)
    assert update_from(result.chain, tables).account.changes == ()


def test_a_model_file_does_not_reveal_a_firm_that_was_taken_out(first):
    assert "Deep Mine" not in first.import_choices


def varied(seed):
    """The workbook with a few of the changes that a year brings."""
    draw, tables = random.Random(seed), sheets()
    links, log, options = tables["Suppliers"], tables["Outages"], tables["Options"]
    share, year = draw.choice([0.5, 0.6, 0.9]), draw.choice([2012, 2021, 2025])

    def put(rows, row, column, *values):
        rows[row][column : column + len(values)] = values

    changes = [
        lambda: (put(links, 1, 3, share), put(links, 2, 3, round(1 - share, 1))),
        lambda: put(links, 3, 4, draw.choice([None, 30])),
        lambda: put(links, 3, 5, *draw.choice([(None, None), (0.3, 10)])),
        lambda: put(links, 4, 5, 0.05, 90),
        lambda: put(links, 4, 0, "Far Mine"),
        lambda: links.append(["Pulp Mill", "Cap Works", "Card", 1, 5, None, None]),
        lambda: put(tables["Products"], 1, 1, 65),
        lambda: log.append(["Birch Salts", datetime(year, 1, 1), datetime(year, 4, 1)]),
        lambda: log.pop(2),
        lambda: put(tables["Risk register"], 1, 1, "Birch Salts; Cap Works", 0.4),
        lambda: tables.pop("Risk register"),
        lambda: put(options, 3, 0, "Flood wall, Ash"),
        lambda: put(options, 3, 6, draw.choice([None, 0.6]), 85),
        lambda: put(options, 5, 6, 0.25),
        lambda: options.append(["Salt store 180", "Stockpile", "Press House", "Salt", None, 180, None, 400, 30]),
        lambda: options.pop(draw.randint(1, 5)),
    ]
    for number in sorted(draw.sample(range(len(changes)), 5)):
        changes[number]()
    return tables


def differences(one, other):
    found = compare(one, other)
    named = [d for d in found.differences if d.field.name not in ("origins", "import_choices")]
    return [*found.added, *found.removed, *named, *set(one.origins).symmetric_difference(other.origins)]


@pytest.mark.parametrize("seed", range(25))
def test_with_no_edits_an_update_gives_the_model_of_the_new_file(seed):
    newer = varied(seed + 100)
    assert differences(update_from(opened(varied(seed)), newer).chain, opened(newer)) == []


@pytest.mark.parametrize("seed", range(25))
def test_a_default_never_replaces_a_figure_that_was_typed_or_confirmed(seed):
    old, newer, draw = opened(varied(seed)), varied(seed + 100), random.Random(seed)
    own = draw.sample(sorted(set(old.names) - {"Saline"}), 5)
    for name in own:
        if name in old.by_name and draw.random() < 0.6:
            old = update(old, name, rate=draw.uniform(0.1, 1), length=draw.randint(50, 99) + 0.5)
        else:
            old = reviewed(old, name)
    settled = {o.address for o in old.origins if o.confirmed and o.source == "defaulted"}
    settled |= {
        (p.name, key, "")
        for p in old.participants
        for key in ("outages.per_year", "outages.days")
        if p.name in own and p.length and p.length % 1 == 0.5
    }
    result, fresh = update_from(old, newer).chain, opened(newer)

    def values(chain):
        return {(name, f.field.key, f.of): f.value for name, item in chain.names.items() for f in figures_of(item)}

    given = values(fresh).keys() - {origin.address for origin in fresh.origins if origin.source == "defaulted"}
    at_stake = {address for address in settled - given if address[0] in fresh.names}
    assert {address: values(result).get(address) for address in at_stake} == {a: values(old)[a] for a in at_stake}
    assert at_stake.isdisjoint(origin.address for origin in result.origins if origin.is_assumed)
