"""`loss`, `targets` and `best_value`, in Python and in JSON, against enumeration."""

import json
import random

import pytest

import scm
from scm.cli import main
from tests.chains import random_policy
from tests.oracle import Enumeration, prices
from tests.worked_examples import shops


def conditions(chain, seed):
    """Every other seed pins something, and every third has a hazard strike."""
    offers = [(name, state) for name, own in prices(chain).items() if name not in chain.targets for state in own]
    pinned = dict([random.Random(seed).choice(offers)]) if offers and seed % 2 else {}
    return {hazard.name: "strikes" for hazard in chain.hazards[: seed % 3 == 0]}, pinned


def expected_targets(truth, forced):
    found = {}
    for name in truth.chain.targets:
        loss = truth.marginal(forced, name) @ truth.amounts(name)
        own = {"risk": loss / max(truth.amounts(name)), "loss": loss if truth.chain[name].loss else None}
        found[name] = pytest.approx(own | {"days_short": None}, abs=1e-9)
    return found


CHAINS = [random_policy(seed, targets=1 + seed % 5 % 3 + (seed > 3)) for seed in range(40)]


def test_the_chains_cover_the_hard_cases():
    with_losses = [chain for chain in CHAINS if chain.greatest_loss]
    targets = [(chain, chain[name]) for chain in with_losses for name in chain.targets]
    assert any(len(p.states) > 2 and sum(map(bool, p.loss.values())) > 1 for _, p in targets)
    assert any(hasattr(p.behaviour, "rows") for _, p in targets)
    assert any(chain.customers[p.name] for chain, p in targets)
    assert {bool(scm.frontier(chain).best_value.cost) for chain in with_losses} == {True, False}
    assert any(chain.further_targets and not chain.greatest_loss for chain in CHAINS)


@pytest.mark.parametrize("seed", range(len(CHAINS)))
def test_losses_targets_and_best_value_match_enumeration(seed):
    chain = CHAINS[seed]
    truth, (shocks, pinned) = Enumeration(chain), conditions(chain, seed)
    curve = scm.frontier(chain, shocks=shocks, pinned=pinned)
    found = scm.solve(chain, curve.points[len(curve.points) // 2].cost, shocks=shocks, pinned=pinned)
    forced = {**found.plan, **shocks}
    assert {name: vars(own) for name, own in found.targets.items()} == expected_targets(truth, forced)
    if not chain[chain.target].loss:
        assert {found.loss, curve.best_value, *(point.loss for point in curve.points)} == {None}
        return
    assert found.loss == pytest.approx(truth.loss(forced), abs=1e-9)
    for point in curve.points:
        assert point.loss == pytest.approx(truth.loss({**point.plan, **shocks}), abs=1e-9)
    idle, whole = truth.loss(shocks), sum(max(truth.amounts(name)) for name in chain.targets)
    best, plans = curve.best_value, truth.plans(shocks, pinned)
    assert best.net_benefit == pytest.approx(max(idle - risk * whole - cost for cost, risk, _ in plans), abs=1e-8)
    assert idle - best.loss - best.cost == pytest.approx(best.net_benefit, abs=1e-8)
    assert curve.at(best.cost).loss == best.loss


def test_the_commands_take_measures_and_hazards_and_give_losses(tmp_path, capsys):
    def run(command, *words):
        assert main([command, str(tmp_path / "m.json"), *words]) == 0
        out = capsys.readouterr().out
        return json.loads(out) if "--json" in words else out

    scm.save(shops(), tmp_path / "m.json")
    truth, forced = Enumeration(shops()), {"Stock": "90 days", "Ban": "strikes"}
    for found in (
        run("risk", "--do", "Stock=90 days", "--do", "Ban=strikes", "--json"),
        run("solve", "--budget", "40", "--shock", "Ban=strikes", "--exclude", "Build", "--json"),
        run("solve", "--budget", "6", "--shock", "Ban=strikes", "--pin", "Stock=90 days", "--method", "ga", "--json"),
    ):
        assert (found["loss"], found["targets"]) == (pytest.approx(35.26), expected_targets(truth, forced))
    curve = run("frontier", "--pin", "Stock=30 days", "--json")
    assert curve["best_value"] == pytest.approx({"cost": 4, "loss": 22.12, "net_benefit": 6.08})
    assert curve["points"][0]["loss"] == pytest.approx(22.12)
    assert "Expected loss of 2 targets: 32.2 M€ a year" in run("risk")
    assert "The greatest net benefit is at a budget of 6 M€" in run("frontier")
    printed = run("solve", "--budget", "6")
    assert printed.startswith("Fund: Stock (90 days), for 6 M€. Expected loss: 12 M€ a year.")
    assert "The plan does not help Gowns." in printed
