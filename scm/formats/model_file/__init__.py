"""A whole model as JSON."""
