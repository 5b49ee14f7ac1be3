"""The web server around Streamlit."""
