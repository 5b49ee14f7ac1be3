"""Answers by plain enumeration, written from the definitions in docs/model-file.md and sharing no code with scm."""

import itertools
import math
from fractions import Fraction

import numpy as np

from scm.model import Table


def conditional(chain, participant, supplied):
    """A participant's distribution, given each supplier's state as an index."""
    behaviour = participant.behaviour
    if isinstance(behaviour, Table):
        row = 0
        for supplier in behaviour.suppliers:
            row = row * len(chain[supplier].states) + supplied[supplier]
        return list(behaviour.rows[row])
    result = [0.0] * len(participant.states)
    for own, chance in enumerate(behaviour.own):
        for passes in itertools.product([False, True], repeat=len(behaviour.inputs)):
            pairs = list(zip(behaviour.inputs, passes, strict=True))
            worst = max([own, *(min(supplied[source] for source in i.sources) for i, passed in pairs if passed)])
            result[worst] += chance * math.prod(i.impact if passed else 1 - i.impact for i, passed in pairs)
    return result


class Enumeration:
    """Holds every joint state of the chain."""

    def __init__(self, chain):
        self.chain = chain
        sizes = [len(p.states) for p in chain.participants]
        self.state = dict(zip(chain.by_name, np.indices(sizes).reshape(len(sizes), -1), strict=True))
        self.chance = {}
        for p in chain.participants:
            shape = [len(chain[supplier].states) for supplier in p.suppliers]
            rows = [conditional(chain, p, dict(zip(p.suppliers, row, strict=True))) for row in np.ndindex(*shape)]
            table = np.array(rows).reshape([*shape, -1])
            self.chance[p.name] = table[tuple(self.state[name] for name in [*p.suppliers, p.name])]

    def joint(self, plan):
        forced = [self.state[name] == self.chain[name].states.index(state) for name, state in plan.items()]
        return math.prod([*forced, *(chance for name, chance in self.chance.items() if name not in plan)])

    def marginal(self, plan, name):
        return np.bincount(self.state[name], self.joint(plan), len(self.chain[name].states))

    def risk(self, plan):
        return self.marginal(plan, self.chain.target)[-1]

    def plans(self, shocks=(), pinned=(), excluded=()):
        """Every plan as (cost, risk, plan)."""
        shocks, pinned = dict(shocks), dict(pinned)
        free = [p for p in self.chain.participants if p.name not in {self.chain.target, *shocks, *pinned, *excluded}]
        found = []
        for states in itertools.product(*([None, *p.costs] for p in free)):
            plan = {p.name: state for p, state in zip(free, states, strict=True) if state} | pinned
            found.append((price(self.chain, plan), self.risk(plan | shocks), plan))
        return found


def price(chain, plan):
    return float(sum(Fraction(str(chain[name].costs[state])) for name, state in plan.items()))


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
