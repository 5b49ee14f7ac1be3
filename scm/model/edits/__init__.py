"""Edits as pure functions: each takes a chain and returns a new, valid one, or raises InputError.

An edit that has to adapt probabilities writes the rule it used into the participant's `review`.
"""
