"""Every allowance for rounding, each with its reason. Probabilities are fractions of 1."""

# Risks closer than this count as equal, so "proven" means that no plan is better by more. It is some thousands of
# times the rounding error of one operation, which covers the longest sums that inference makes.
SAME_RISK = 1e-12
# A search may pass over a gain this small. It does so often on the way to one plan, so it is far below SAME_RISK.
NO_GAIN = 1e-14
# Two ways of computing one chance near 1 differ by this much, which is a few units in the last place.
LAST_PLACE = 4e-16
# pgmpy sums in another order, and tables that it is given are scaled separately.
CROSS_CHECK = 1e-9
# Couenne and SCIP meet their constraints, and print their bounds, only about this closely. It never decides a proof.
SOLVER_SLACK = 1e-5
# How far a row of probabilities may miss 1, as figures typed with six decimals do. It is scaled to 1 for inference.
ROW_SUM = 1e-6
# A budget that was computed, such as 0.1 + 0.2, may fall short of the amount meant by this share of it.
BUDGET_SHARE = 4e-15
# Other programs round their tables, as in three times 0.33. A network file's row that misses 1 by more is refused.
ROUNDED_ROW = 0.011
# Shares of supply are typed in whole percent, so three thirds come to 99%.
SHARE_SUM = 0.025
