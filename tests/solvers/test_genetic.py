import random

import pytest

from scm.errors import InputError
from scm.model.generator import generate
from scm.solvers import Options, solve
from scm.solvers.genetic import Breeder, fitness
from scm.solvers.problem import problem_for
from tests.chains import diamond, random_chain
from tests.oracle import Enumeration, price

QUICK = {"method": "ga", "population": 20, "generations": 12}


def test_a_seed_repeats_a_run_and_another_changes_it():
    chain = generate([8, 8, 1])
    first, again, other = (solve(chain, 300, Options(seed=seed, **QUICK)) for seed in (1, 1, 2))
    assert (first.plan, first.history) == (again.plan, again.history)
    assert first.history != other.history


def test_it_reports_a_true_risk_that_never_rises_and_claims_nothing():
    chain = generate([4, 3, 1], seed=3)
    found = solve(chain, 150, Options(**QUICK))
    best = [risk for risk, _ in found.history]
    assert best == sorted(best, reverse=True)
    assert found.risk == pytest.approx(Enumeration(chain).risk(found.plan))
    assert (found.optimal, found.bound) == (False, None)


@pytest.mark.parametrize("seed", range(20))
def test_every_operator_keeps_to_the_budget(seed):
    chain = random_chain(seed, count=8, states=3)
    budget = sum(max(p.costs.values(), default=0) for p in chain.participants) / 3
    problem = problem_for(chain, budget)
    breeder = Breeder(problem, random.Random(seed))
    population = [breeder.random_chromosome() for _ in range(30)]
    population += breeder.offspring(population, [0.1] * 30, Options(mutation=1), {})
    assert max(price(chain, problem.network.decode(row)) for row in breeder.encode(population)) <= budget * (1 + 1e-14)


def test_lower_risk_is_fitter_even_at_zero():
    zero, small, large = fitness([0.0, 0.1, 0.5])
    assert zero > small > large > 0
    assert solve(diamond(), 30, Options(**QUICK)).risk == 0


@pytest.mark.usefixtures("patient")
def test_the_time_limit_stops_it_and_says_so():
    found = solve(generate([8, 8, 1]), 300, Options(method="ga", time_limit=1e-6))
    assert len(found.history) == 1
    assert "time limit" in found.notes[0]


def test_bad_settings_are_all_named():
    with pytest.raises(InputError) as error:
        Options(population=1, mutation=1.5, method="magic")
    assert all(word in str(error.value) for word in ('"population" is 1', "mutation rate is 1.5", '"magic"'))
