"""Supplier lists: from cells to links and facts."""
