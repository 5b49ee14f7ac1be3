"""The methods. Each is a module with `solve(chain, budget, options) -> Solution`."""

from scm.solvers.dispatch import frontier, solve
from scm.solvers.options import Options
from scm.solvers.results import Frontier, Point, Solution

__all__ = ["Frontier", "Options", "Point", "Solution", "frontier", "solve"]
