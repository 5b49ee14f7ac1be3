"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from scm.ui.privacy import forbid_address_lookups
from scm.ui.server import SHELL, middleware, routes
from scm.ui.welcome import welcome

forbid_address_lookups()
app = st.App(SHELL, routes=routes(), middleware=middleware(), lifespan=welcome)
