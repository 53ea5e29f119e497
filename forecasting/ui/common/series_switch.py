"""Turning the visitor's project to another series of its table."""

from forecasting.ui.common import state


def turn_to(series: str) -> None:
    """Make `series` the one analysed. Its grouping, title and target come back with it."""
    state.replace(state.current().on(series))
