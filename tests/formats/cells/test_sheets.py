import pytest

from scm.errors import InputError
from scm.formats.cells.excel_reader import read_sheets
from tests.formats.books import (
    HEADER,
    RISK,
    ROWS,
    costs_of,
    filled,
    list_book,
    model_book,
    noted,
    opened,
    rewritten,
    risk_of,
)

OLD = [HEADER, ["Kiln", "Works", "brick", 1, 0.9, 1], ROWS[-1]]


def test_a_clean_file_has_an_account_and_no_notes():
    found = opened(
        list_book(Summary=[["Participant", "Cost"], ["Kiln", 1]], List=[["Ours"], HEADER, *ROWS], New=[HEADER])
    )
    assert (risk_of(found), found.notes) == (pytest.approx(RISK), ())
    assert found.summary == (
        'Read 3 rows from sheet "List". Left out: 1 row above the header of "List"; the sheets "Summary" and "New".'
    )
    assert opened(model_book()).notes == ()


def test_the_account_names_who_cannot_reach_the_target():
    assert "Quarry and Works cannot reach Kiln" in opened(filled(model_book(), "Model", B6="Kiln")).summary


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_list_gives_way(state):
    book = list_book(Old=OLD, Now=[HEADER, *ROWS])
    book["Old"].sheet_state, book.active = state, 1
    found = opened(book)
    assert risk_of(found) == pytest.approx(RISK)
    assert noted(found, '"Old"', "left out")
    book["Now"]["E1"] = "Chance"
    assert risk_of(opened(book)) == pytest.approx(RISK)
    book["Now"].delete_rows(1)
    assert noted(opened(book), '"Old" is hidden, and was read')


def test_lists_on_several_sheets_are_read_as_one_each_in_its_own_units():
    upstream = [["Cost (M€)", "Participant", "Supplies", "Disruption probability (%)"], [2, "Pit", "Kiln", 50]]
    found = opened(
        filled(list_book(Near=[HEADER, *ROWS], Far=upstream, Odd=[HEADER[:2], ["A", "B"]]), "Near", F1="Cost (k€)")
    )
    assert risk_of(found) == pytest.approx(1 - 0.9 * 0.8 * 0.5)
    assert found.chain["Pit"].costs["operational"] == 2000
    assert noted(found, '"Near" and "Far"')
    assert noted(found, '"Odd"', "left out")


def test_two_versions_of_a_list_are_refused_with_both_named():
    with pytest.raises(InputError, match='"Old" and "Now" each hold a list'):
        opened(list_book(Old=OLD, Now=[HEADER, *ROWS]))


@pytest.mark.parametrize(("make", "sheet"), [(list_book, "List"), (model_book, "Links"), (model_book, "Model")])
def test_hidden_rows_and_columns_are_read_with_a_note(make, sheet):
    book = make()
    book[sheet].row_dimensions[2].hidden = book[sheet].column_dimensions["B"].hidden = True
    found = opened(book)
    assert risk_of(found) == pytest.approx(RISK)
    assert noted(found, sheet, "row 2 is hidden")
    assert noted(found, sheet, "column B")


def test_of_two_columns_with_one_heading_the_visible_one_is_read():
    book = filled(list_book(), "List", G1="Cost", G2=4, G3=7)
    with pytest.raises(InputError, match="two columns"):
        opened(book)
    book["List"].column_dimensions["F"].hidden = True
    assert costs_of(opened(book))[0] == [4, 7]


def test_a_workbook_notes_a_hidden_sheet_and_a_copy_of_one():
    book = model_book()
    book.copy_worksheet(book["Links"])
    book["Links"].sheet_state = "veryHidden"
    found = opened(book)
    assert noted(found, '"Links" is hidden')
    assert noted(found, '"Links Copy"', "left out")


@pytest.mark.parametrize(("make", "sheet", "place"), [(list_book, "List", "F2"), (model_book, "States", "D2")])
def test_a_stand_in_for_a_formulas_result_is_no_figure(make, sheet, place):
    def stored(formula, result, *changes):
        book = filled(make(), sheet, **{place: f"={formula}"})
        return opened(rewritten(book, (f"{formula}</f><v></v>", f"{formula}</f><v>{result}</v>"), *changes))

    computed = (' fullCalcOnLoad="1"', "")
    for formula, changes in [("Z9*8", []), ("5*8", [computed])]:
        with pytest.raises(InputError, match=f"cell {place}: its formula has not been computed"):
            stored(formula, 0, *changes)
    assert costs_of(stored("5*9", 45))[0] == [45, 70]
    assert costs_of(stored("Z9*8", 0, computed))[0] == [0, 70]
    assert noted(stored("5*9", 45, (computed[0], ' calcMode="manual"')), "manual")


def test_formatted_text_is_read_without_its_pronunciation():
    rich = "<r><t>Ki</t></r><r><rPr><b/></rPr><t>ln</t></r><rPh><t>kiln</t></rPh>"
    book = list_book()
    book["List"]["A2"] = "Placeholder"
    assert "Kiln" in opened(rewritten(book, ("<t>Placeholder</t>", rich))).chain.by_name


def test_a_sheet_is_read_no_further_than_needed():
    book = list_book(List=[HEADER, *([f"Firm {number}"] * 6 for number in range(2000))])
    (sheet,) = read_sheets(rewritten(book, ("</sheetData>", "</broken>")))
    assert next(sheet.lines()).values[1] == "Participant"
    with pytest.raises(InputError, match="not an Excel workbook"):
        list(sheet.lines())


def test_entities_in_a_workbook_are_never_expanded():
    with pytest.raises(InputError, match="entities"):
        opened(rewritten(list_book(), ("<worksheet ", '<!DOCTYPE worksheet [<!ENTITY a "text">]><worksheet ')))
