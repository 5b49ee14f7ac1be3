"""The yardstick for repainting: a slider, a line of text, and two small charts that never change."""

import plotly.graph_objects as go
import streamlit as st

budget = st.slider("Budget", 0, 500, 100)
st.plotly_chart(go.Figure(go.Scatter(x=list(range(30)), y=list(range(30, 0, -1)), line_shape="hv")))
st.plotly_chart(go.Figure(go.Scatter(x=[n % 5 for n in range(30)], y=[n // 5 for n in range(30)], mode="markers")))
st.html(f'<p id="answer">With {budget}</p>')
