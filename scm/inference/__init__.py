"""Risk and distributions under a plan."""

from scm.inference.outcome import Outcome, evaluator_for, infer, risks, search_evaluator

__all__ = ["Outcome", "evaluator_for", "infer", "risks", "search_evaluator"]
