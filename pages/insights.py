"""Why this plan, and whether it stays good if the figures are off."""

import streamlit as st

from scm.ui.tab.session import session
from scm.ui.views import conditions, findings, other_plans, solving, uncertainty

chain, constraints = session().chain, session().view.constraints

conditions.banner()
answer = solving.answer_under_slider(constraints)
findings.main(answer)

has_choices = len(answer.frontier.points) > 1
sections = [
    ("Measures", findings.measures, chain.measures),
    ("Hazards", findings.hazards, chain.hazards),
    ("Who matters most", findings.participants, True),
    ("Shared suppliers", findings.shared_suppliers, chain.further_targets),
    ("Other budgets", other_plans.funding, has_choices),
    ("Runner-up plans", other_plans.runners_up, has_choices),
    ("Which figures matter", findings.probabilities, True),
    ("Would the plan hold?", uncertainty.show, True),
]
shown = {title: show for title, show, applies in sections if applies}
for tab, show in zip(st.tabs(list(shown), key="insight", on_change="rerun"), shown.values(), strict=True):
    if tab.open:
        with tab:
            show(answer)
