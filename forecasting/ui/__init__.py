"""Widgets and session state: the only package that imports Streamlit."""
