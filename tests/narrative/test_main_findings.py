from dataclasses import replace

from scm.model import FrozenMap
from scm.narrative.main_findings import main_findings
from tests.chains import diamond
from tests.worked_examples import answer_for, shops


def test_the_findings_name_the_best_lever_the_shared_source_and_what_is_left():
    helps, weak, left = main_findings(answer_for(diamond())).values()
    # Either of two alternatives is enough for a plant that never fails by itself.
    assert helps.startswith("With no action, 15.4 points of the risk would go if North or South never failed")
    assert "but each relies on" in weak
    assert left.startswith("The plan leaves the risk at 6%. All of that would go if")


def test_measures_lead_where_there_are_any_and_all_causes_are_ranked_together():
    helps, weak, _ = main_findings(answer_for(shops())).values()
    assert "most for its cost" in helps
    assert weak.startswith("With no action, ")
    assert "100% of the expected loss would go if Resin never failed" in weak


def test_without_costs_there_are_still_three_findings_and_none_speaks_of_a_plan():
    chain = replace(diamond(), participants=tuple(replace(p, costs=FrozenMap()) for p in diamond().participants))
    found = main_findings(answer_for(chain))
    assert "would raise the risk from 15.4% to" in found["What would hurt most"]
    assert len(found) == 3
    assert "plan" not in str(found)
