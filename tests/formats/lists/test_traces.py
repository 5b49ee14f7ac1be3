"""Lists that would be misread without a word. Each gives the right risk, a question, an offer or a refusal."""

import io
import zipfile

import openpyxl
import pytest

from scm.errors import InputError
from scm.formats import files
from scm.formats.reading import Reading
from tests.formats.books import risk_of

TENTH = ["probability=10%"]


def content(text):
    return text.replace("|", "\n").encode()


def risk(text, **choices):
    return risk_of(files.parse(content(text), "t.csv", Reading(**choices)))


@pytest.mark.parametrize(
    ("text", "choices", "expected"),
    [
        ("Level,Part,Impact,Risk|1,Cart,,0|1.1,Axle,1,0|1.2,Flag,0.2,0|1.1.1,Pin,1,0.3", {}, 0.3),
        ("Level,Part,Risk|1.0,Cart,0|1.1,Axle,0.5|1.2,Flag,0.2", {}, 0.6),
        ("Supplier,Customer,Part,Risk|Peru,Forge,tin,0.5|World,Forge,tin,|Forge,,,0", {"defaults": TENTH}, 0.5),
        ('Company,Depends on|Tin,"Peru, Laos"', {"defaults": TENTH}, 0.271),
        ('Company,Depends on|Tin,"Korea, Republic of"', {"defaults": TENTH}, 0.19),
        ("Supplier,Customer,Part,Country,Risk|A,C,x,UK,0|B,C,x,GB,0|C,,,,0", {"hazards": ["Britain=0.2:1"]}, 0.2),
        ("Supplier,Customer,Country,Risk|A,C,NA,0|C,,ZA,0", {"hazards": ["Namibia=0.2:1"]}, 0.2),
    ],
)
def test_read_rightly_at_once(text, choices, expected):
    assert risk(text, **choices) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "blocks", "expected"),
    [
        ("Customer,Supplier,Risk|Cafe,Roaster,0.5|,Dairy,0.5", True, 1 - 0.9 / 4),
        ("Level,Part|0,Amp|1,R 1mΩ|1,R 1MΩ", False, 0.271),
        ("Customer,Supplier,Backup supplier,Risk|Cafe,Dairy,Farm,0.5", False, 1 - 0.9 * 0.95),
        ("Level,Part,Qty,Risk|0,Amp,1,0|1,Port,0,0.5|2,Pin,4,0.5|1,Coil,2,0.2", False, 0.2),
        ("Supplier,Customer,Part,Risk|有限会社山田,C,x,0.5|山田有限会社,C,x,0.5|C,,,0", False, 0.5),
    ],
)
def test_the_proposed_answer_gives_the_right_reading(text, blocks, expected):
    reading = Reading(defaults=TENTH)
    found = files.survey([("t.csv", content(text))], reading).questions
    (question,) = (question for question in found if question.kind != "default")
    assert question.blocks is blocks
    answered = question.answered(reading, question.proposed)
    assert risk_of(files.parse(content(text), "t.csv", answered)) == pytest.approx(expected)


def test_two_countries_are_no_slip_and_an_address_is_no_customer():
    def asked(text, kind):
        return [q.proposed for q in files.survey([("t.csv", content(text))]).questions if q.kind == kind]

    assert not asked("Supplier,Customer,Risk|Austria,C,0|Iceland,C,0|Ireland,C,0|C,,0", "same")
    assert asked("Supplier,Street,Risk|A,High Road 1,0|B,Low Road 2,0", "column") == [()]


@pytest.mark.parametrize(
    ("text", "choices", "words"),
    [
        ('Participant,Supplies,Disruption probability,Notes|A,C,0.1,"|B,C,0.2,"|C,,0,', {}, "Line 2.*line 3"),
        ("Supplier,Customer,Risk,Cost (£)|,,,€|A,C,0.1,5|C,,0,", {}, 'Cost \\(£\\)" and the "€"'),
        ("Supplier,Customer,Risk,Daily shortage cost|A,C,0.1,|C,,0,5", {"columns": ["loss=D"]}, "the loss of one day"),
    ],
)
def test_refused_with_the_cause(text, choices, words):
    with pytest.raises(InputError, match=words):
        risk(text, **choices)


def test_one_amount_with_a_decimal_point_settles_the_others():
    text = 'Participant,Supplies,Disruption probability,Cost,Loss|A,C,1%,4.5,|C,,0,,"2,500"'
    assert files.parse(content(text), "t.csv").chain.greatest_loss == 2500


def excel(rows, **formats):
    made, output = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        made.active.append(row)
    for place, code in formats.items():
        made.active[place].number_format = code
    made.save(output)
    return output.getvalue()


def test_excel_numbers_are_read_as_they_are_shown():
    levels = excel([["Level", "Part", "Risk"], [0, "Cart", 0], [0.1, "Axle", 0.5], [0.1, "Flag", 0.5]])
    codes = excel([["Supplier", "Customer", "Risk"], ["Pit", "007", 0.5], [7, None, 0.5]], A3="000")
    assert [risk_of(files.parse(made, "t.xlsx")) for made in (levels, codes)] == [0.75, 0.75]


def test_a_date_in_a_local_format_is_no_cost():
    source = zipfile.ZipFile(
        io.BytesIO(excel([["Supplier", "Customer", "Risk", "Cost"], ["A", "C", 0, 45000]], D2="0.00"))
    )
    with zipfile.ZipFile(output := io.BytesIO(), "w") as changed:
        for name in source.namelist():
            changed.writestr(name, source.read(name).replace(b'numFmtId="2"', b'numFmtId="55"'))
    with pytest.raises(InputError, match="D2: it holds a date"):
        files.parse(output.getvalue(), "t.xlsx", Reading(defaults=TENTH))


def test_a_web_page_named_as_a_workbook_gets_advice():
    with pytest.raises(InputError, match=r"web page.*save it as an \.xlsx"):
        files.parse(b"<!DOCTYPE html><table></table>", "t.xls")
