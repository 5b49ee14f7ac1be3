"""The yardstick for repainting: a slider, a line of text, and two small charts. With ?follow the charts change too."""

import plotly.graph_objects as go
import streamlit as st

budget = st.slider("Budget", 0, 500, 100)
shift = budget if "follow" in st.query_params else 0
stairs = go.Scatter(x=list(range(30)), y=[shift - n for n in range(30)], line_shape="hv")
dots = go.Scatter(x=[n % 5 for n in range(30)], y=[shift + n // 5 for n in range(30)], mode="markers")
for key, trace in (("stairs", stairs), ("dots", dots)):
    st.plotly_chart(go.Figure(trace, {"title": {"text": str(shift)}}), key=key)
st.html(f'<p id="answer">With {budget}</p>')
