import pytest

from scm.bundled import example
from scm.model.edits import echelons, measures
from scm.model.edits.growing import Entry, add_supplier
from scm.model.edits.hazards import remove_hazard
from scm.model.edits.outages import set_figures
from scm.model.edits.participants import remove_participant
from scm.model.edits.rebasing import OvertakenError, rebased, renames
from scm.model.edits.references import renamed


@pytest.mark.parametrize("model", ["hospital-supplies", "mask-options", "paper-2-3-1"])
def test_every_rename_is_recognised(model):
    chain = example(model)
    for name in chain.names:
        assert renames(chain, renamed(chain, name, "New")) == {name: "New"}


def test_a_rename_is_recognised_beside_a_removal():
    chain = example("hospital-supplies")
    after = renamed(remove_participant(chain, "Salt refinery"), "Fibre mill", "Mill")
    assert renames(chain, after) == {"Fibre mill": "Mill"}


def test_a_firm_that_replaces_another_is_no_rename():
    chain = add_supplier(example("hospital-supplies"), "Bag maker", Entry("Ink", rate=0.1, length=5))
    after = add_supplier(remove_participant(chain, "Ink"), "Bag maker", Entry("Glue", rate=0.2, length=5))
    assert renames(chain, after) == {}


def test_an_edit_keeps_what_was_changed_meanwhile():
    seen = example("hospital-supplies")
    present = set_figures(renamed(seen, "Fibre mill", "Mill"), "Mill", rate=0.4)
    edited = rebased(lambda chain: set_figures(chain, "Fibre mill", length=9), seen, present)
    assert (edited["Mill"].rate, edited["Mill"].length) == (0.4, 9)


def test_an_edit_by_position_is_refused_once_positions_have_moved():
    seen = example("hospital-supplies")
    with pytest.raises(OvertakenError, match="the echelons"):
        rebased(lambda chain: echelons.rename_echelon(chain, 2, "Middle"), seen, echelons.add_echelon(seen, 1, "Ore"))


def test_an_edit_of_what_has_gone_is_refused():
    seen = example("hospital-supplies")
    present = remove_hazard(seen, "Flood in Spain")
    with pytest.raises(OvertakenError, match="Flood wall at South filler"):
        rebased(lambda chain: measures.update_measure(chain, "Flood wall at South filler", note="x"), seen, present)
