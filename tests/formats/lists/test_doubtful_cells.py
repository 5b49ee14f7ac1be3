"""Placeholders, stray quotation marks and names spelt almost alike."""

import itertools
import string

import pytest

from scm.bundled import EXAMPLES, example
from scm.errors import InputError
from scm.formats.files import parse, serialise
from scm.formats.lists.cleaning.spellings import alike
from scm.model import Input, Participant, Rule, SupplyChain
from scm.narrative.caveats import flag_text
from tests.chains import TWO, ruled
from tests.formats.books import HEADER, RISK, costs_of, filled, list_book, model_book, noted, opened, risk_of

WORDS = ["n/a", "N.A.", "-", "—", "?", "TBC", "tbd", "(none)", "Not applicable", "unknown"]
LINES = [
    "Works,,,,0,,",
    "Kiln,Works,brick,1,0.1,40,one",
    "Quarry,Works,lime,1,0.2,70,two",
    "Pit,Works,clay,1,0,5,three",
]
NOTES = "\n".join([",".join([*HEADER, "Notes"]), *LINES, ""])


@pytest.mark.parametrize("word", WORDS)
def test_placeholders_in_a_list_are_blanks(word):
    cells = dict.fromkeys(["C2", "C3", "D2", "F2", "B4", "C4", "D4", "F4", "A5", "B5", "E5"], word)
    found = opened(filled(list_book(), "List", **cells))
    assert (risk_of(found), costs_of(found)) == (pytest.approx(RISK), ([None, 70], ""))
    assert all(noted(found, f"cell {place}:", word) for place in ("C2", "D2", "F2", "B4", "A5"))
    assert "the impact of Kiln (100%, as none is given)" in flag_text(found.chain, "Works")
    with pytest.raises(InputError, match=r"cell E2: .* placeholder, and Kiln has no disruption probability"):
        opened(filled(list_book(), "List", E2=word))


@pytest.mark.parametrize("word", WORDS[::3])
def test_placeholders_in_a_workbook_are_blanks(word):
    book = filled(model_book(), "Links", C2=word, C3=None, D2=word, D3=word, F2=word)
    found = opened(filled(filled(book, "States", D2=word), "Participants", D2=word))
    assert (risk_of(found), costs_of(found)) == (pytest.approx(RISK), ([None, 70], ""))
    assert noted(found, '"Links", cell D2', "alternatives")


@pytest.mark.parametrize("name", ["Na", "Nd", "x", "blank"])
def test_a_short_name_is_no_placeholder(name):
    found = opened(filled(list_book(), "List", A2=name, C2=name, C3=name))
    assert (risk_of(found), found.notes) == (pytest.approx(0.1 * 0.2), ())


@pytest.mark.parametrize(("old", "place"), [("brick", "C3"), ("40", "F3")])
@pytest.mark.parametrize("error", ["#N/A", "#REF!"])
def test_a_spreadsheets_error_saved_as_text_is_no_blank(old, place, error):
    with pytest.raises(InputError, match=f"Cell {place}: .*{error}"):
        parse(NOTES.replace(old, error).encode(), "m.csv")


def test_a_ditto_mark_is_no_inputs_name():
    with pytest.raises(InputError, match=r"cell C3: .* another row"):
        opened(filled(list_book(), "List", C3="ditto"))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_keeps_names_that_look_like_placeholders(kind):
    end = Participant("NA", 2, TWO, Rule((1, 0), (Input(("-", "None"), 1, "n/a"),)))
    chain = SupplyChain("m", "NA", (ruled("-", 1, 0.1), ruled("None", 1, 0.2), end))
    assert risk_of(parse(serialise(chain, f"m.{kind}").content, f"m.{kind}")) == pytest.approx(0.02)


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    "changes",
    [
        {"one": '"one'},
        {"one": '"one', "three": '"three"'},
        {"one": '"one', "three": 'pipe of 12"'},
        {"one": '"one', "two": '12" pipe'},
        {"one": '"one', "two": 'two"'},
        {"Kiln": '"Kiln', "Quarry": 'Quarry"'},
        {"brick": '"brick', "lime": 'lime"'},
    ],
)
def test_a_quotation_mark_that_swallows_rows_is_refused(delimiter, changes):
    text = NOTES.replace(",", delimiter)
    for old, new in changes.items():
        text = text.replace(old, new)
    with pytest.raises(InputError, match="Line 3: a quotation mark"):
        parse(text.encode(), "m.csv")


@pytest.mark.parametrize(
    "note",
    [
        '"Visited in May,\nand again, twice, in June"',
        '"Unit 1, 12, High St,\nLeeds, UK"',
        '"1,200,000 t\n0,5 t"',
        '12" pipe',
    ],
)
def test_a_remark_of_several_lines_swallows_nothing(note):
    assert risk_of(parse(NOTES.replace("one", note).encode(), "m.csv")) == pytest.approx(RISK)


@pytest.mark.parametrize(
    "pair",
    [
        *(("Elm Dye Ltd", other) for other in ("Elm Dye Ltd.", "Elm Dye Limited", "Elm Dye", "Elm-Dye, Ltd", "ElmDye")),
        *(("Müller Glass", other) for other in ("Muller Glass", "Mueller Glass GmbH", "Müller Glas", "Glass, Müller")),
        ("Smith & Sons S.A.", "Smith and Sons SA"),
        ("Cartridges", "Catrridges"),
        ("vial", "vials"),
        ("Part 1", "Part-1"),
    ],
)
def test_two_spellings_are_found(pair):
    assert alike([*pair, "Power grid"]) == [sorted(pair)]


def test_series_of_names_are_not_taken_for_spellings():
    letters = string.ascii_uppercase
    names = [f"Part {number}" for number in range(2000)] + [f"Plant {a}{b}" for a in letters for b in letters]
    names += [f"Mill {side}" for side in ("North", "South", "East", "West", "II", "III", "VII", "VIII", "1-1", "11")]
    names += [f"Supplier{letter}" for letter in letters] + [
        "".join(code) for code in itertools.product("ABCD", repeat=5)
    ]
    names += ["Iran port", "Iraq port", "Leeds to York", "York to Leeds", "Tier 1 site 2", "Tier 2 site 1"]
    assert alike(names) == []


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_come_back_from_a_workbook_without_a_note(name):
    assert opened(serialise(example(name), "m.xlsx").content).notes == ()


def test_spellings_are_noted_and_never_merged():
    books = [
        filled(list_book(), "List", A3="Kiln Ltd", C3="bricks"),
        filled(model_book(), "Links", B3="Kiln Ltd", C2=None, C3=None, D3="bricks"),
    ]
    filled(filled(books[1], "States", A4="Kiln Ltd", A5="Kiln Ltd"), "Participants", A3="Kiln Ltd")
    for found in map(opened, books):
        assert risk_of(found) == pytest.approx(RISK)
        assert noted(found, '"Kiln" and "Kiln Ltd"')
        assert noted(found, 'Works: "brick" and "bricks"')


@pytest.mark.parametrize("heading", ["Input ID", "Impact area", "Cost code", "Import"])
def test_a_column_of_the_users_own_is_no_slip(heading):
    found = parse(
        f"Participant,Supplies,{heading},Disruption probability\nKiln,Works,x1,0.1\nWorks,,,0".encode(), "m.csv"
    )
    assert risk_of(found) == pytest.approx(0.1)
    assert noted(found, "not used", heading)


def test_a_list_that_is_wrong_throughout_is_not_checked_to_its_end():
    rows = "".join(f"Firm {number},Nobody {number},-{number + 1}\n" for number in range(900))
    with pytest.raises(InputError, match="the rest was not checked") as error:
        parse(f"Participant,Supplies,Disruption probability\n{rows}".encode(), "m.csv")
    assert len(error.value.problems) == 501


def test_an_imports_caveats_name_participants_and_stay_with_the_model():
    book = filled(list_book(), "List", F3="TBC", F4="n/a")
    book["List"].row_dimensions[2].hidden = True
    found = opened(book)
    assert (risk_of(found), costs_of(found)) == (pytest.approx(RISK), ([40, None], ""))
    assert noted(found, "row 2 is hidden", "Kiln")
    assert noted(found, "cell F3", "Quarry and Works")
    assert [flag_text(found.chain, name) for name in found.chain.by_name] == [
        "A row about it was hidden in the imported file, and was read all the same.",
        'Its cost was "TBC", so it cannot be funded.',
        "",
    ]


def test_a_hidden_column_flags_those_with_an_entry_in_it():
    book = list_book()
    book["List"].column_dimensions["F"].hidden = True
    assert ['"Cost" was in a hidden' in p.review for p in opened(book).chain.participants] == [True, True, False]


@pytest.mark.parametrize(("customer", "reason"), [("TBC", 'customer was "TBC"'), (None, "neither supplier nor")])
def test_a_row_that_may_have_lost_its_customer_is_flagged(customer, reason):
    found = opened(filled(list_book(), "List", B2=customer, C2=None))
    assert found.chain.targets == ("Kiln", "Works")
    assert reason in found.chain["Kiln"].review
