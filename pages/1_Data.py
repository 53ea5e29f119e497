"""Data: was my file read correctly, and what is unusual in it?"""

from collections.abc import Callable

from forecasting.core.messages import Message, msg
from forecasting.i18n import _
from forecasting.ui.common.options import panels
from forecasting.ui.common.shell import link, page
from forecasting.ui.common.widgets import guarded
from forecasting.ui.data.holidays import holidays_section
from forecasting.ui.data.intake import choose_data
from forecasting.ui.data.reading import how_it_was_read
from forecasting.ui.data.series import (
    SHOCKS_TAB,
    TABS,
    series_chart,
    span_widgets,
    tests_section,
    values_section,
)
from forecasting.ui.data.shocks import gaps_and_shocks

SECTIONS: dict[Message, Callable[..., None]] = {
    SHOCKS_TAB: gaps_and_shocks,
    msg("Holidays"): holidays_section,
    msg("Statistical tests"): tests_section,
    msg("Values"): values_section,
}

with page("Data") as project:
    choose_data(project)
    with guarded():
        how_it_was_read(project)
    span_widgets(project)
    with guarded():
        series_chart(project)
    panels(SECTIONS, TABS, project)
    link("Decompose", _("Next: see what the series is made of"))
    if (count := len(project.data.columns)) > 1:
        link("Many series", _("Or forecast all {count:,} series at once", count=count))
