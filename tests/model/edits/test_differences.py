from dataclasses import replace

import pytest

from scm.model import FrozenMap, Scenario
from scm.model.edits import echelons, links, participants, scenarios, states
from scm.model.edits.references import renamed
from scm.model.edits.undo_label import difference
from tests.chains import diamond

CHAIN = diamond()


@pytest.mark.parametrize(
    ("edited", "words"),
    [
        (participants.update(CHAIN, "Port", costs=FrozenMap()), "the change to the cost of Port"),
        (participants.add_participant(CHAIN, "Dye", 1), "adding Dye"),
        (renamed(CHAIN, "Resin", "Gum"), "renaming Resin to Gum"),
        (participants.remove_participant(CHAIN, "South"), "removing South, and the change to the suppliers of Plant"),
        (participants.rule_to_table(CHAIN, "North"), "the change to the table of North"),
        (links.add_link(CHAIN, "Port", "North"), "the change to the suppliers of North"),
        (states.rename_state(CHAIN, "Port", "disrupted", "shut"), "the change to the states of Port"),
        (echelons.add_echelon(CHAIN, 1, "Mines"), "the change to the echelons"),
        (scenarios.keep_scenario(CHAIN, Scenario("Calm")), 'keeping the scenario "Calm"'),
        (replace(CHAIN, target="North"), "the change to the target"),
    ],
)
def test_each_edit_is_named_for_what_the_user_did(edited, words):
    assert difference(CHAIN, edited) == words
