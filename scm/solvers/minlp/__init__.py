"""The mixed-integer non-linear programmes of Liu et al. (2022), built with Pyomo."""
