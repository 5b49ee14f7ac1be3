import pytest

from scm.errors import InputError
from scm.formats import typed
from scm.formats.cells.numbers import as_percent
from scm.model import Input, Participant, SupplyChain, Table
from scm.model.edits.links import add_link
from scm.model.edits.participants import add_participant
from scm.model.edits.references import renamed
from scm.model.edits.states import add_state
from scm.narrative.caveats import flag_text
from tests.chains import diamond, random_chain
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(20))
def test_typing_every_figure_again_changes_nothing(seed):
    def again(grid):
        return [[row[0], *(f"{text} " for text in row[1:])] for row in grid.rows]

    chain = edited = random_chain(seed, count=5)
    assert typed.with_costs(chain, again(typed.cost_grid(chain))) == typed.Applied(chain)
    for name, participant in chain.by_name.items():
        if isinstance(participant.behaviour, Table):
            cells = {
                (r, c): as_percent(p) for r, row in enumerate(participant.behaviour.rows) for c, p in enumerate(row)
            }
            applied = typed.Applied(typed.with_cells(edited, name, cells))
        else:
            applied = typed.with_inputs(edited, name, again(typed.input_grid(chain, name)))
        assert not applied.faults
        edited = applied.chain
    assert Enumeration(edited).risk({}) == Enumeration(chain).risk({})


def inputs(*rows):
    applied = typed.with_inputs(diamond(), "Plant", rows)
    return applied.chain["Plant"].behaviour.inputs, applied.faults


def test_a_shared_input_name_makes_alternatives_with_one_impact():
    assert inputs(["North", "", "50%"], ["South", "", "20"]) == ((Input(("North",), 0.5), Input(("South",), 0.2)), {})
    assert inputs(["North", "Cloth", "50%"], ["South", "cloth ", "50"])[0] == (Input(("North", "South"), 0.5, "Cloth"),)
    kept, faults = inputs(["North", "cloth", "50%"], ["South", "cloth", "20%"])
    assert kept == diamond()["Plant"].behaviour.inputs
    assert "North has 50% and South has 20%" in faults[1, 2]
    kept, faults = inputs(["North", "", "high"], ["South", "", "20"])
    assert (kept, list(faults)) == ((Input(("North",), 1), Input(("South",), 0.2)), [(0, 2)])


def test_valid_costs_are_applied_and_the_others_are_named():
    rows = [["Resin", "1,500", ""], ["Port", "77", "TBC"], ["North", " ", "0"], ["South", "88", ""]]
    applied = typed.with_costs(diamond(), rows)
    costs = [dict(applied.chain[row[0]].costs) for row in rows]
    assert costs == [{"operational": 10}, {"operational": 77}, {"disrupted": 0}, {"operational": 88}]
    assert list(applied.faults) == [(0, 1), (1, 2)]
    assert 'Resin, cost of "operational": "1,500" is ambiguous' in applied.faults[0, 1]
    for mark, cost in ((".", 1500), (",", 1.5)):
        assert typed.with_costs(diamond(), rows, mark).chain["Resin"].costs["operational"] == cost
    assert [typed.readings(text, "k€") for text in ("1,500 k€", "1,5", "TBC")] == [{".": 1500, ",": 1.5}, {}, {}]


@pytest.mark.parametrize(
    ("cells", "earlier", "row"),
    [
        ({(0, 2): "5%"}, (), (0.7125, 0.2375, 0.05)),
        ({(0, 1): "15"}, [(0, 2)], (0.65, 0.15, 0.2)),
        ({(0, 1): "90"}, [(0, 2)], (0.075, 0.9, 0.025)),
        ({(0, 0): "10", (0, 2): "30"}, (), (0.1, 0.6, 0.3)),
    ],
)
def test_a_typed_figure_stays_and_the_rest_of_its_row_makes_room(cells, earlier, row):
    chain = SupplyChain("One", "A", (Participant("A", 1, ("up", "slow", "down"), Table((), ((0.6, 0.2, 0.2),))),))
    assert typed.with_cells(chain, "A", cells, earlier)["A"].behaviour.rows == (row,)
    with pytest.raises(InputError, match='A, row "always": the chances add up to 110%, not 100%'):
        typed.with_cells(chain, "A", {(0, 0): "80", (0, 1): "30"})


def test_an_impact_that_alternatives_share_is_typed_once_and_rows_keep_their_order():
    chain = diamond()
    rows = [list(row) for row in typed.input_grid(chain, "Plant").rows]
    north = [row[0] for row in rows].index("North")
    rows[north][2] = "35"
    edited = typed.with_inputs(chain, "Plant", rows).chain
    assert [(i.sources, i.impact) for i in edited["Plant"].behaviour.inputs if "North" in i.sources] == [
        (("North", "South"), 0.35)
    ]
    rows[north][1] = "something else"
    split = typed.with_inputs(chain, "Plant", rows).chain
    assert [row[0] for row in typed.input_grid(split, "Plant").rows] == [row[0] for row in rows]


def test_typing_a_figure_ends_its_placeholder_and_no_other():
    chain = add_link(add_participant(diamond(), "Depot", 2), "Port", "Depot")
    chain = typed.with_own_chance(renamed(chain, "Port", "Dock"), "Depot", 1, "3")
    assert flag_text(chain, "Depot") == "The impact of Dock is an illustrative 50%."
    assert typed.with_inputs(chain, "Depot", [["Dock", "ships", "50%"]]).chain.origins
    assert not typed.with_inputs(chain, "Depot", [["Dock", "", "40"]]).chain.origins


def test_costs_stand_under_their_own_state_when_participants_differ():
    chain = add_state(diamond(), "Port", "slow")
    grid = typed.cost_grid(chain)
    assert grid.header == ("Participant", "operational", "slow", "disrupted")
    assert grid.rows[0] == ["Resin", "10", "n/a", ""]
    applied = typed.with_costs(chain, [[*row[:2], "5", "2"] for row in grid.rows])
    assert applied.chain["Port"].costs == {"operational": 1, "slow": 5, "disrupted": 2}
    assert applied.chain["Resin"].costs == {"operational": 10, "disrupted": 2}
    assert applied.faults[0, 2] == 'Resin has no state "slow", so that cell takes no amount.'


def test_very_long_names_are_shortened_unless_they_would_look_alike():
    assert typed.abridged(["Consolidated " * 14 + "North"]) == ["Consolidated Conso…onsolidated North"]
    twins = [f"{'a' * 30}{middle}{'z' * 30}" for middle in "12"]
    assert typed.abridged(twins) == twins
