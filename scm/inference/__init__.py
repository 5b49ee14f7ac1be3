"""Every question about a plan, asked by name. Analyses, sentences, charts and pages import only this module."""

from scm.inference.crosscheck import CrossCheck, checker_of, cross_check
from scm.inference.engine import Checker, Outcome, SingleChanges
from scm.inference.evaluator import Interval
from scm.inference.questions import (
    changes_are_quick,
    changes_by_target,
    checked_targets,
    disruptions,
    infer,
    interval_of,
    is_exact,
    linear_swings,
    risks,
    single_changes,
)
from scm.inference.stops.shortages import Phase, Shortage, days_to_survive, first_days, shortages_in, spares_called_on
from scm.inference.swings import SWING, Swing, Varied
from scm.inference.targets import target_outcomes

__all__ = [
    "SWING",
    "Checker",
    "CrossCheck",
    "Interval",
    "Outcome",
    "Phase",
    "Shortage",
    "SingleChanges",
    "Swing",
    "Varied",
    "changes_are_quick",
    "changes_by_target",
    "checked_targets",
    "checker_of",
    "cross_check",
    "days_to_survive",
    "disruptions",
    "first_days",
    "infer",
    "interval_of",
    "is_exact",
    "linear_swings",
    "risks",
    "shortages_in",
    "single_changes",
    "spares_called_on",
    "target_outcomes",
]
