"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from scm.ui.tab.runs import take_charge_of_runs
from scm.ui.web.privacy import forbid_address_lookups
from scm.ui.web.server import SHELL, middleware, routes
from scm.ui.web.welcome import welcome

forbid_address_lookups()
take_charge_of_runs()
app = st.App(SHELL, routes=routes(), middleware=middleware(), lifespan=welcome)
