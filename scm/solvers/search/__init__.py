"""The built-in search, which finds the whole frontier in one run."""
