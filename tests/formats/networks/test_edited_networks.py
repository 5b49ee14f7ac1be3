"""Networks that were exported, edited as another program would, and opened again."""

from dataclasses import replace

import numpy as np
import pytest

from scm.formats.files import parse
from scm.formats.networks import bayes_net, bif, xdsl
from scm.formats.reading import Reading
from scm.inference import risks
from scm.model import Input, Participant, Rule, SupplyChain
from tests.formats.books import noted, risk_of

STATES = ("all well", "shut down")
CHAIN = SupplyChain(
    "Bricks",
    "Brick works",
    (
        Participant("Clay pit", 1, STATES, Rule((0.7, 0.3))),
        Participant("Brick works", 2, STATES, Rule((0.9, 0.1), (Input(("Clay pit",)),))),
    ),
)
NET = bayes_net.from_chain(CHAIN)[0]
PIT, WORKS = NET.variables
RISK = 1 - 0.7 * 0.9


@pytest.fixture(params=[bif, xdsl], ids=["bif", "xdsl"])
def reopened(request):
    def read(*variables, **reading):
        text = request.param.write(replace(NET, variables=variables))
        return parse(text.encode(), "m." + request.param.__name__.rpartition(".")[2], Reading(**reading))

    return read


def test_reordered_states_keep_their_names_and_the_worst_stays_last(reopened):
    pit = replace(PIT, states=PIT.states[::-1], values=PIT.values[::-1])
    found = reopened(pit, replace(WORKS, states=WORKS.states[::-1], values=WORKS.values[::-1, ::-1]))
    assert risks(found.chain, [{}, {"Clay pit": "all well"}]) == pytest.approx([RISK, 0.1])
    assert noted(found, "Brick works", "reordered")


@pytest.mark.parametrize("step", [1, -1])
def test_a_renamed_state_goes_by_its_new_name(reopened, step):
    found = reopened(PIT, replace(WORKS, states=("all_well", "closed")[::step], values=WORKS.values[:, ::step]))
    assert (found.chain["Brick works"].states, risk_of(found)) == (("all well", "closed"), pytest.approx(RISK))


def test_an_added_state_is_noted_and_the_worst_can_be_named(reopened):
    works = replace(WORKS, states=(*WORKS.states, "slow"), values=np.array([[0.5, 0.1, 0.4], [0, 1, 0]]))
    assert noted(reopened(PIT, works), "Brick works", "changed", '"slow"', "--worst")
    assert risk_of(reopened(PIT, works, worst=["Brick works=shut down"])) == pytest.approx(RISK)


@pytest.mark.parametrize("identifier", ["Copy_of_Clay_pit", "Clay_pit_2", "Clay_pit2"])
def test_a_copy_does_not_take_the_originals_name(reopened, identifier):
    found = reopened(replace(PIT, id=identifier), PIT, WORKS)
    assert found.chain["Brick works"].suppliers == ("Clay pit",)
    assert f"{identifier} cannot reach Brick works" in found.summary


def test_a_renamed_target_stays_the_target(reopened):
    found = reopened(PIT, replace(PIT, id="Spare"), replace(WORKS, id="Kiln"))
    assert (found.chain.target, risk_of(found)) == ("Kiln", pytest.approx(RISK))
    assert noted(found, "Kiln (was Brick works)")


def test_a_removed_target_is_noted(reopened):
    found = reopened(PIT)
    assert (found.chain.name, found.chain.target) == ("Bricks", "Clay pit")
    assert noted(found, "Brick works", "no longer")


def test_a_name_changed_in_genies_drawing_is_taken():
    text = xdsl.write(NET).replace("<name>Clay pit</name>", "<name>North pit</name>")
    assert parse(text.encode(), "m.xdsl").chain["Brick works"].suppliers == ("North pit",)
