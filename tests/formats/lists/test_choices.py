"""What a list leaves open: asked all at once, and answered in the same way on the page and the command line."""

import json
import pickle
import shlex

import pytest

from scm.cli import main
from scm.errors import InputError
from scm.formats.files import parse, survey
from scm.formats.reading import Reading
from scm.narrative.caveats import review_text
from tests.formats.books import noted, risk_of

MESSY = b"""Supplier,Onward,Chance of disruption,Cost to secure,Country
Kiln Ltd,Works,High,"1,200",Peru
Kiln Limited,Works,High,,Peru
Pit,Kiln Ltd,TBC,5,Peru
Kiln Ltd,Pit,,,
"""
# With the proposals: High is 20% for both kilns, and the pit and the works have 1%.
PROPOSED_RISK = 1 - 0.8 * 0.8 * 0.99 * 0.99


def surveyed(content=MESSY, reading=None):
    return survey([("m.csv", content)], reading or Reading())


def asked(found, kind):
    return next(question for question in found.questions if question.kind == kind)


def test_all_questions_come_together_and_the_preview_is_what_their_answers_give():
    found = pickle.loads(pickle.dumps(surveyed()))
    assert {q.kind for q in found.questions if q.blocks} == {"column", "rating", "default", "loop", "decimal"}
    assert {q.kind for q in found.questions if not q.blocks} == {"same", "hazard", "default"}
    assert risk_of(found.found) == pytest.approx(PROPOSED_RISK)
    stored = Reading.from_json(json.loads(json.dumps(found.proposed.to_json())))
    assert parse(MESSY, "m.csv", stored).chain == stored.kept_with(found.found.chain)
    assert [column.role for column in found.tables[0].columns] == [
        "participant",
        "supplies",
        "probability",
        "cost",
        "place",
    ]


def test_the_one_message_holds_flags_that_open_the_list(tmp_path, capsys):
    (path := tmp_path / "m.csv").write_bytes(MESSY)
    assert main(["risk", str(path)]) == 2
    lines = [line for line in capsys.readouterr().err.splitlines() if line.startswith("- ")]
    flags = [word for line in lines for word in shlex.split(line.rpartition("  ")[2])]
    assert main(["risk", str(path), *flags]) == 0
    assert "37.3%\n\nThis rests on 7 assumed figures." in capsys.readouterr().out


def test_assumed_figures_are_flagged_guessed_and_counted():
    text = b"Supplier,Customer,Impact,Risk,Cost\nA,W,,0.1,TBC\nB,W,0.5,0.2,n/a\nW,,,0,"
    chain = parse(text, "m.csv", Reading(defaults=["impact=30%", "cost=7", "probability=1%"])).chain
    assert [(p.confidence, dict(p.costs)) for p in chain.participants] == [
        ("guessed", {"operational": 7}),
        ("", {}),
        ("guessed", {}),
    ]
    assert [needed.impact for needed in chain["W"].behaviour.inputs] == [0.3, 0.5]
    assert review_text(chain).startswith("This rests on 2 assumed figures.")


def test_a_merge_and_a_hazard_are_made_only_when_answered():
    found = surveyed()
    reading = asked(found, "same").answered(found.proposed, "Kiln Limited")
    merged = parse(MESSY, "m.csv", asked(found, "hazard").answered(reading, ["10%", "100%"]))
    assert set(merged.chain.by_name) == {"Kiln Limited", "Pit", "Works"}
    assert risk_of(merged) == pytest.approx(1 - 0.8 * 0.99 * 0.99 * 0.9)
    assert "from Kiln Limited to Pit was dropped" in merged.chain.description


@pytest.mark.parametrize(
    "stale",
    [
        *({"sheets": ["Gone"]}, {"columns": ["cost=Gone"]}, {"columns": ["colour=Risk"]}, {"same": ["A=Gone"]}),
        *({"drop_links": ["A=Gone"]}, {"hazards": ["Gone=1%:1%"]}, {"defaults": ["probability=5"]}, {"target": "Gone"}),
    ],
)
def test_a_choice_that_does_not_fit_is_skipped_by_the_page_and_refused_by_the_command(stale):
    text = b"Supplier,Customer,Risk\nA,W,0.1\nW,,0"
    found = surveyed(text, Reading(**stale)).found
    assert risk_of(found) == pytest.approx(0.1)
    assert noted(found, "skipped")
    with pytest.raises(InputError, match=r'Gone|colour|: "5"'):
        parse(text, "m.csv", Reading(**stale))


@pytest.mark.parametrize(
    ("heading", "kind", "risk"),
    [("Chance", "percent", 1 - 0.95 * 0.99), ("Likelihood (1-5)", "rating", 1 - 0.6 * 0.995)],
)
def test_whole_numbers_are_percentages_or_scores_only_when_the_analyst_says_so(heading, kind, risk):
    text = f"Supplier,Customer,{heading}\nA,W,5\nW,,1".encode()
    found = surveyed(text)
    assert asked(found, kind).blocks
    assert risk_of(parse(text, "m.csv", found.proposed)) == pytest.approx(risk)


def test_two_columns_that_fit_one_role_are_a_question():
    text = b"Supplier,Customer,Probability 2025,Probability 2026\nA,W,0.1,0.3\nW,,0,0"
    reading = asked(surveyed(text), "column").answered(Reading(), "Probability 2026")
    assert risk_of(parse(text, "m.csv", reading)) == pytest.approx(0.3)


def test_a_problem_points_at_a_cell_that_is_shown():
    rows = "".join(f"Firm {number},W,{'-1' if number == 40 else 0.1}\n" for number in range(50))
    found = surveyed(f"Supplier,Customer,Risk\n{rows}W,,0".encode())
    (problem,), last = found.problems, found.tables[0].rows[-1]
    assert (found.found, problem.place, last.places[2], last.texts[2]) == (None, "Cell C42", "Cell C42", "-1")


@pytest.mark.parametrize("content", [b"", b"one column", b"1,2\n3,4", b'a,b\n"open,1\n2,3\n4,5', b"From,To"])
def test_a_survey_reports_what_is_no_list(content):
    found = surveyed(content)
    assert found.problems
    assert found.found is None


def test_a_format_that_is_not_read_gets_advice():
    with pytest.raises(InputError, match=r"Netica.*\.xdsl"):
        parse(b"bnet", "m.dne")
