"""Plain Bayesian networks: BIF and XDSL."""
