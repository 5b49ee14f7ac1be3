"""Ripple Planner: the best use of a budget against disruption in a supply chain.

The names below are the public API. The modules inside the package are not, and may change.
"""

from scm.api import frontier, load, risk, save, solve, stress
from scm.errors import InputError, RippleError, SolverError

__all__ = ["InputError", "RippleError", "SolverError", "frontier", "load", "risk", "save", "solve", "stress"]
