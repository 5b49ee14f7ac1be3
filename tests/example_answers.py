"""The examples' curves and answers, solved once for all tests."""

from functools import cache

import scm
from scm.analysis.answer import Answer
from scm.analysis.budgets import opening_budget
from scm.bundled import EXAMPLES, example
from scm.model import Constraints
from scm.solvers.exact import solution_at

NAMES = [name for name in EXAMPLES if name != "batteries-200"]


@cache
def curve_of(name):
    return scm.frontier(example(name))


def answer_at(name, budget=None):
    chain, curve = example(name), curve_of(name)
    budget = opening_budget(chain, curve) if budget is None else budget
    return Answer(chain, budget, Constraints(), curve, solution_at(curve, budget))
