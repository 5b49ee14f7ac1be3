import pytest

from scm.errors import InputError
from scm.formats import typed
from scm.model import Input, Table
from tests.chains import diamond, random_chain
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(20))
def test_a_grid_that_is_not_touched_changes_no_figure(seed):
    chain = edited = random_chain(seed, count=5)
    assert typed.with_costs(chain, typed.cost_grid(chain).rows) == chain
    for name, participant in chain.by_name.items():
        if isinstance(participant.behaviour, Table):
            edited = typed.with_table(edited, name, typed.table_grid(chain, name).rows)
        else:
            edited = typed.with_inputs(edited, name, typed.input_grid(chain, name).rows)
    assert Enumeration(edited).risk({}) == Enumeration(chain).risk({})


def test_a_shared_input_name_makes_alternatives_with_one_impact():
    def inputs(*rows):
        return typed.with_inputs(diamond(), "Plant", rows)["Plant"].behaviour.inputs

    assert inputs(["North", "", "50%"], ["South", "", "0,2"]) == (Input(("North",), 0.5), Input(("South",), 0.2))
    assert inputs(["North", "Cloth", "50%"], ["South", "cloth ", "0.5"]) == (Input(("North", "South"), 0.5, "Cloth"),)
    with pytest.raises(InputError, match="share one impact, and North has 50%"):
        inputs(["North", "cloth", "50%"], ["South", "cloth", "20%"])


def test_a_blank_cost_is_not_for_sale_and_a_wrong_one_is_named():
    assert typed.with_costs(diamond(), [["North", " ", "0"]])["North"].costs == {"disrupted": 0}
    with pytest.raises(InputError, match='North, cost of "operational": "1,200" is ambiguous'):
        typed.with_costs(diamond(), [["North", "1,200", ""]])
