"""The script that Streamlit runs: the navigation, and what surrounds every page."""

import streamlit as st

from scm.bundled import page_file
from scm.errors import RippleError
from scm.ui.tab.runs import redraw_on_news
from scm.ui.tab.session import session
from scm.ui.views import model_bar
from scm.ui.widgets import components
from scm.ui.widgets.display import notice
from scm.ui.work.job_queue import JOBS

PAGES = {
    "budget": ("Budget", "savings"),
    "what_if": ("What-if", "alt_route"),
    "insights": ("Insights", "lightbulb"),
    "model": ("Model", "account_tree"),
    "methods": ("Methods", "fact_check"),
}

st.set_page_config(page_icon=components.FRONTEND / "icon.svg", layout="wide")
page = st.navigation(
    [
        st.Page(
            page_file(name), title=title, icon=f":material/{icon}:", url_path=title.lower(), default=name == "budget"
        )
        for name, (title, icon) in PAGES.items()
    ],
    position="top",
)
st.set_page_config(page_title=f"{page.title} · Ripple Planner")
st.logo(components.FRONTEND / "logo.svg", size="medium")
st.html(components.FRONTEND / "page.css")
st.html(components.FRONTEND / "contrast.css")
tab = session()
tab.begin_run()
holder = st.container(key="bridge-holder")
model_bar.show()
try:
    if tab.unopened:
        model_bar.explain_unopened(tab.unopened)
    elif not (tab.memory.get("importing") and tab.memory.get("upload")):  # An upload has the screen to itself.
        page.run()
except RippleError as error:
    notice(error.worded("page"), "error")
JOBS.keep_only(tab.id, tab.wanted)
if tab.document.revision and not tab.unopened:
    tab.watches.append(lambda: tab.document.changed_elsewhere)
with holder:
    components.bridge()
redraw_on_news(tab)
