"""Risk and distributions under a plan."""

from scm.inference.outcome import Outcome, evaluator_for, guide_for, infer, risks, search_evaluator, single_changes

__all__ = ["Outcome", "evaluator_for", "guide_for", "infer", "risks", "search_evaluator", "single_changes"]
