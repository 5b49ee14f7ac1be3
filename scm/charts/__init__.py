"""Functions from results to Plotly figures.

Figures are plain dictionaries in Plotly's schema: building them through plotly.graph_objects would cost more than
the rest of a slider move. The tests validate each against that schema.
"""
