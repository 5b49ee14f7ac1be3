"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from scm.ui.server import SHELL, middleware, routes

app = st.App(SHELL, routes=routes(), middleware=middleware())
