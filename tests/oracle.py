"""Answers by plain enumeration, written from the definitions in docs/model-file.md and sharing no code with scm."""

import itertools
import math
from fractions import Fraction

import numpy as np

from scm.model import Table


def conditional(chain, participant, supplied, left=lambda *cause: 1):
    """A participant's distribution, given each supplier's state as an index, and what is `left` of each cause."""
    behaviour = participant.behaviour
    if isinstance(behaviour, Table):
        row = 0
        for supplier in behaviour.suppliers:
            row = row * len(chain[supplier].states) + supplied[supplier]
        return list(behaviour.rows[row])
    result = [0.0] * len(participant.states)
    owns = [chance * left("own", "") for chance in behaviour.own]
    owns[0] += 1 - left("own", "")
    impacts = [i.impact * left("input", i.name) for i in behaviour.inputs]
    for own, chance in enumerate(owns):
        for passes in itertools.product([False, True], repeat=len(behaviour.inputs)):
            pairs = list(zip(behaviour.inputs, passes, strict=True))
            worst = max([own, *(min(supplied[source] for source in i.sources) for i, passed in pairs if passed)])
            result[worst] += chance * math.prod(
                p if passed else 1 - p for p, passed in zip(impacts, passes, strict=True)
            )
    return result


class Enumeration:
    """Holds every joint state of the participants and the hazards."""

    def __init__(self, chain):
        self.chain = chain
        self.states = {p.name: p.states for p in chain.participants} | {
            h.name: ("absent", "strikes") for h in chain.hazards
        }
        sizes = list(map(len, self.states.values()))
        self.state = dict(zip(self.states, np.indices(sizes).reshape(len(sizes), -1), strict=True))
        self._known = {}

    def chance(self, name, plan):
        """The chance of this one's state in each joint state, given the others' and the measures in the plan."""
        own = [m for m in self.chain.measures if name in (m.protects or [m.opens or m.hazard])]
        key = name, *(plan.get(m.name) for m in own)
        if key not in self._known:
            self._known[key] = self._chance(name, own, plan)
        return self._known[key]

    def _chance(self, name, measures, plan):
        def left(against, which):
            fitting = [m for m in measures if (m.against, m.input or m.hazard) == (against, which)]
            return math.prod(1 - level.cuts for m in fitting for level in m.levels if plan.get(m.name) == level.name)

        chain, state, last = self.chain, self.state[name], len(self.states[name]) - 1
        for hazard in (hazard for hazard in chain.hazards if hazard.name == name):
            strikes = hazard.probability * left("hazard", name)
            return np.where(state, strikes, 1 - strikes)
        if any(m.opens and m.name not in plan for m in measures):
            return state == last
        p = chain[name]
        shape = [len(chain[supplier].states) for supplier in p.suppliers]
        rows = [conditional(chain, p, dict(zip(p.suppliers, row, strict=True)), left) for row in np.ndindex(*shape)]
        chance = np.array(rows).reshape([*shape, -1])[tuple(self.state[who] for who in [*p.suppliers, name])]
        for hazard in (hazard for hazard in chain.hazards if name in hazard.hits):
            hit = self.state[hazard.name] * hazard.hits[name] * left("hazard", hazard.name)
            chance = chance * (1 - hit) + hit * (state == last)
        return chance * left("everything", "") + (1 - left("everything", "")) * (state == 0)

    def joint(self, plan):
        return math.prod(
            self.state[name] == states.index(plan[name]) if name in plan else self.chance(name, plan)
            for name, states in self.states.items()
        )

    def marginal(self, plan, name):
        return np.bincount(self.state[name], self.joint(plan), len(self.states[name]))

    def amounts(self, name):
        target = self.chain[name]
        return np.array([(target.loss or {target.states[-1]: 1}).get(state, 0) for state in target.states])

    def loss(self, plan):
        return self.joint(plan) @ sum(self.amounts(name)[self.state[name]] for name in self.chain.targets)

    def risk(self, plan):
        return self.loss(plan) / sum(max(self.amounts(name)) for name in self.chain.targets)

    def plans(self, shocks=(), pinned=(), excluded=()):
        """Every plan as (cost, risk, plan)."""
        shocks, pinned = dict(shocks), dict(pinned)
        barred = {*self.chain.targets, *shocks, *pinned, *excluded}
        free = {name: costs for name, costs in prices(self.chain).items() if name not in barred}
        found = []
        for states in itertools.product(*([None, *costs] for costs in free.values())):
            plan = {name: state for name, state in zip(free, states, strict=True) if state} | pinned
            found.append((price(self.chain, plan), self.risk(plan | shocks), plan))
        return found


def prices(chain):
    measures = {m.name: {level.name: level.cost for level in m.levels} for m in chain.measures}
    return {p.name: p.costs for p in chain.participants} | measures


def price(chain, plan):
    costs = prices(chain)
    return float(sum(Fraction(str(costs[name][state])) for name, state in plan.items()))


def least_risk(plans, budget):
    return min(risk for cost, risk, _ in plans if cost <= budget)


def steps(plans):
    """The (cost, risk) at which the least risk drops."""
    found = []
    for cost, risk, _ in sorted(plans, key=lambda entry: entry[:2]):
        if not found or risk < found[-1][1] - 1e-12:
            found.append((cost, risk))
    return found


def f1_objective(chain, plan):
    """Equation (1) of the paper: suppliers' marginals multiplied as if independent."""
    marginals = {}
    for p in sorted(chain.participants, key=lambda p: p.echelon):
        marginals[p.name] = np.zeros(len(p.states))
        if p.name in plan:
            marginals[p.name][p.states.index(plan[p.name])] = 1
            continue
        for row in np.ndindex(*(len(chain[supplier].states) for supplier in p.suppliers)):
            supplied = dict(zip(p.suppliers, row, strict=True))
            weight = math.prod(marginals[supplier][state] for supplier, state in supplied.items())
            marginals[p.name] += weight * np.array(conditional(chain, p, supplied))
    return marginals[chain.target][-1]


def priced_plans(chain, risk, fixed=(), left_out=()):
    prices = {name: chain.for_sale(name) for name in chain.names if chain.for_sale(name)}
    free = [name for name in prices if name not in {*fixed, *left_out}]
    for states in itertools.product(*([None, *prices[name]] for name in free)):
        plan = dict(fixed) | {name: state for name, state in zip(free, states, strict=True) if state}
        yield round(sum(prices[name][state] for name, state in plan.items()), 9), risk(plan), plan
