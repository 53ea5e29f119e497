"""The parameters in a page's address. Changing one leaves all the others alone."""

import streamlit as st


def write(name: str, value: str | None) -> None:
    """Put a parameter in the address, or take it out with None."""
    if value is None:
        st.query_params.pop(name, None)
    else:
        st.query_params[name] = value
