import pytest

from scm.errors import InputError
from scm.model.generator import generate


@pytest.mark.parametrize("seed", range(10))
def test_instances_follow_section_6_2(seed):
    chain = generate([5, 4, 1], states=2 + seed % 2, seed=seed)
    assert (
        chain
        == generate([5, 4, 1], states=2 + seed % 2, seed=seed)
        != generate([5, 4, 1], states=2 + seed % 2, seed=seed + 1)
    )
    for participant in chain.participants[:-1]:
        costs = list(participant.costs.values())
        assert 50 <= min(costs) <= max(costs) == costs[0] <= 75
        assert [chain[name].echelon - participant.echelon for name in chain.customers[participant.name]] in (
            [1],
            [1, 1],
        )
    risks = [row[-1] for row in chain[chain.target].behaviour.rows]
    assert risks[0] == min(risks)


@pytest.mark.parametrize(
    ("echelons", "message"), [([3, 0], "sizes from 1 up"), ([40, 1], "too many for a table"), ([10**9, 1], "limit")]
)
def test_impossible_shapes_are_refused(echelons, message):
    with pytest.raises(InputError, match=message):
        generate(echelons)
