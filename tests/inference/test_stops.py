import math
import random

import numpy as np
import pytest

from scm.arrays import FREE
from scm.inference import days_to_survive, first_days, infer, risks, shortages_in, single_changes
from scm.inference.stop_engine import StopEngine
from scm.inference.stops import kernel
from scm.model import Plan, Stop
from scm.model.generator import generate
from scm.model.stops import under_stop
from tests.day_loop import DayLoop
from tests.timed_models import firm, needs, random_case, random_counted, random_timed, timed

DAYS = 90


def by_day(shortage):
    return [
        sum(phase.missing * max(0, min(phase.end, day + 1) - max(phase.start, day)) for phase in shortage.phases)
        for day in range(DAYS)
    ]


@pytest.mark.parametrize("seed", range(120))
def test_the_kernel_agrees_with_a_plain_loop_over_the_days(seed, monkeypatch):
    monkeypatch.setattr(kernel, "FEW_OUTCOMES", [8, 0][seed % 3 > 0])
    chain, stop, forced = random_case(seed, DAYS, [random_timed, random_counted][seed // 4 % 2])
    truth = DayLoop(chain, stop.names, forced, stop.depth).by_day(DAYS)
    for target, found in shortages_in(chain, stop, forced).items():
        assert by_day(found) == pytest.approx(truth[target], abs=1e-9)
    outcome = infer(under_stop(chain, stop), forced)
    for name, days in truth.items():
        assert outcome.disruption(name) * DAYS == pytest.approx(sum(days), abs=1e-9)


@pytest.mark.parametrize("seed", range(120))
def test_a_purchase_never_makes_a_day_worse(seed):
    chain, stop, forced = random_case(seed, DAYS, [random_timed, random_counted][seed // 4 % 2])
    before = shortages_in(chain, stop, forced)
    for name in chain.names.keys() - forced.keys():
        for state in chain.for_sale(name):
            for target, found in shortages_in(chain, stop, forced | {name: state}).items():
                assert all(a <= b + 1e-12 for a, b in zip(by_day(found), by_day(before[target]), strict=True))


@pytest.mark.parametrize("seed", range(30))
def test_single_changes_in_a_stop_are_those_of_the_changed_plans(seed):
    chain, stop, forced = random_case(seed, DAYS, [random_timed, random_counted][seed // 4 % 2])
    stopped = under_stop(chain, stop)
    changes = single_changes(stopped, forced)
    for name in chain.names.keys() - set(chain.targets):
        plans = [forced.without(name), *(forced | {name: state} for state in chain.states_of(name))]
        found = [changes.if_released(name), *(changes.if_set(name, state) for state in chain.states_of(name))]
        assert found == pytest.approx(risks(stopped, plans), abs=1e-12)


@pytest.mark.parametrize("seed", range(40))
def test_survival_ends_on_the_first_day_that_the_loop_finds_short(seed):
    chain, _, forced = random_case(seed, DAYS)
    calm = DayLoop(chain, (), forced).by_day(1)
    name = random.Random(seed).choice([*chain.by_name, *chain.hazard_by_name])
    truth, first = DayLoop(chain, [name], forced).by_day(DAYS), first_days(chain, Stop((name,), DAYS), forced)
    for who in (who for who in chain.by_name if not calm[who][0]):
        day = next((day for day, lacking in enumerate(truth[who]) if lacking > 1e-11), DAYS)
        assert min(int(first.get(who, DAYS)), DAYS) == day
    assert days_to_survive(chain, forced)[name] == min((first[t] for t in chain.targets if t in first), default=None)


def test_half_of_each_of_two_inputs_leaves_half_the_output():
    inputs = (needs("Both", other, shares=[0.5, 0.5]) for other in ("East", "West"))
    chain = timed(firm("Both"), firm("East"), firm("West"), firm("Plant", None, None, *inputs))
    assert shortages_in(chain, Stop(("Both",), 100), Plan())["Plant"].days_short == 50


def test_shares_that_one_stop_reaches_drain_a_stock_only_as_they_fail():
    chain = timed(
        firm("Kiln", 0.1, 30),
        firm("North", 0.1, 30, needs("Kiln")),
        firm("South", 0.1, 30, needs("Kiln", stock=30)),
        firm("Pens", None, None, needs("North", "South", shares=[0.5, 0.5], stock=20)),
    )
    # Half is missing for 30 days, which takes 15 days of stock. The other 5 go at the full rate.
    assert shortages_in(chain, Stop(("Kiln",), 180), Plan())["Pens"].phases == ((0, 35, 0), (35, 180, 1))


@pytest.mark.parametrize("seed", range(8))
def test_merging_draws_changes_no_figure(seed, monkeypatch):
    chain = generate([2, 3, 2, 2], seed=seed, rules=True, sharing=0.7, measures=12, hazards=1, timed=True)
    found, stopped = [], under_stop(chain, Stop(("H1", "P1"), DAYS))
    for few in (math.inf, 0):
        monkeypatch.setattr(kernel, "FEW_OUTCOMES", few)
        monkeypatch.setattr(kernel, "MOST_OUTCOMES", 2**20)
        evaluator = StopEngine(stopped).evaluator
        offers = [[FREE, *range(node.size - 1)] for node in evaluator.network.nodes[:-1]]
        rng = random.Random(seed)
        found.append(evaluator.risks(np.array([[*map(rng.choice, offers), FREE] for _ in range(20)], dtype=np.int8)))
        assert evaluator.exact
    assert found[1] == pytest.approx(found[0], abs=1e-13)


def test_a_hundred_draws_that_meet_only_once_are_exact():
    mills = [firm(f"Mill {number}", None, None, needs("Mine", impact=0.01, stock=number)) for number in range(100)]
    chain = timed(firm("Mine"), *mills, firm("Plant", None, None, *(needs(mill["name"]) for mill in mills)))
    found = shortages_in(chain, Stop(("Mine",), 100), Plan())["Plant"]
    assert (found.exact, found.days_short) == (True, pytest.approx(sum(1 - 0.99**day for day in range(1, 101))))


def test_many_draws_are_sampled_and_that_is_said(monkeypatch):
    def chain(name):
        mills = [firm(f"Mill {number}", None, None, needs("Mine", impact=0.1)) for number in range(8)]
        return timed(firm("Mine"), *mills, firm(name, None, None, *(needs(mill["name"]) for mill in mills)))

    stop, truth = Stop(("Mine",), 100), 100 * (1 - 0.9**8)
    exact = shortages_in(chain("Plant"), stop, Plan())["Plant"]
    monkeypatch.setattr(kernel, "MOST_OUTCOMES", 4)
    monkeypatch.setattr(kernel, "HEADROOM", 10**6)
    sampled, outcome = shortages_in(chain("Works"), stop, Plan())["Works"], infer(under_stop(chain("Works"), stop), {})
    assert (exact.exact, sampled.exact, outcome.exact) == (True, False, False)
    assert exact.days_short == pytest.approx(truth)
    assert sampled.days_short == pytest.approx(100 * outcome.risk)
    assert outcome.interval[0] < truth / 100 < outcome.interval[1]
