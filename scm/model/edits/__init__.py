"""Edits as pure functions: each takes a chain and returns a new, valid one, or raises InputError.

An edit that has to adapt probabilities explains that in the participant's `review`. One that makes a figure up
records its origin.
"""
