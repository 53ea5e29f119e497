"""What the Many series page shows: the user's table or a sample, at one level."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import pandas as pd
import streamlit as st

from forecasting.catalogue import CATALOGUE
from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.i18n import _
from forecasting.panel.new_total import addable
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.project.splits import Splits
from forecasting.project.table_changes import with_total
from forecasting.ui.common import headline, state
from forecasting.ui.common.options import choice
from forecasting.ui.common.series_switch import turn_to
from forecasting.ui.common.shell import go_to
from forecasting.ui.common.widgets import action, guarded

_SAMPLE, _SAMPLE_SPAN = "australia_arrivals", "many:sample-span"
_OUTSIDE, _ALONE = "outside", "many:outside"


@dataclass(frozen=True, eq=False)
class Subject:
    """The series that the page's tabs show, and the controls that the tabs share."""

    project: Project  # open on the total, if there is one
    is_sample: bool

    @classmethod
    def of(cls, project: Project) -> Self:
        """Return the subject for a project. One with a single series gets a sample instead."""
        if len(project.data.columns) > 1:
            whole = project.data.hierarchy.whole_of(project.series)
            return cls(project.on(whole) if whole else project, is_sample=False)
        sample = with_total(Project.of_sample(_SAMPLE))
        span = st.session_state.get(_SAMPLE_SPAN, sample.briefing.headline)
        sample = sample.but(
            briefing=sample.briefing.but(headline=span),
            market_model=project.market_model if project.market_model in CATALOGUE else "auto",
            reconciliation=project.reconciliation,
            many_models=project.many_models,
            many_series=project.many_series,
        )
        return cls(sample, is_sample=True)

    @cached_property
    def addable(self) -> list[str]:
        """The series that a new total would add up. None while the open one may be a rate."""
        data = self.project.data
        return [] if self.project.quantity.is_unsure else addable(data.hierarchy, data.about)

    @cached_property
    def _splits(self) -> Splits | None:
        """The total's splits, or None if the table has no total."""
        is_total = Forecasts(self.project).has_parts(self.project.series)
        return Splits.of(self.project) if is_total else None

    @cached_property
    def _outside(self) -> list[str]:
        data = self.project.data
        if self._splits is None:
            return data.names
        hierarchy = data.hierarchy
        inside = {
            name for name in hierarchy.names if hierarchy.whole_of(name) == self.project.series
        }
        return [name for name in data.given.names if name not in inside]

    @property
    def has_total(self) -> bool:
        return self._splits is not None

    @property
    def is_mostly_outside(self) -> bool:
        """Whether the total that is shown is the lesser part of what a new one would add up."""
        sizes = self.project.data.hierarchy.table[self.addable].abs().sum()
        return bool(2 * sizes.get(self.project.series, 0) < sizes.sum())

    @cached_property
    def total(self) -> str | None:
        """The total that is shown, or None while the page shows the series that are in no total."""
        shows_outside = self._outside and st.session_state.get(_ALONE)
        return self.project.series if self._splits and not shows_outside else None

    @cached_property
    def members(self) -> tuple[str, ...]:
        """The total's markets at the chosen level, or else the series that are in no total."""
        return self._splits.members if self._splits and self.total else tuple(self._outside)

    @property
    def names(self) -> list[str]:
        return [*filter(None, [self.total]), *self.members]

    @property
    def latest_first(self) -> list[str]:
        """The members that can be forecast, from the one whose data is the latest."""
        return sorted(self._periods, key=lambda name: -self._periods[name][0].ordinal)

    @cached_property
    def _periods(self) -> dict[str, pd.PeriodIndex]:
        forecasts, periods = Forecasts(self.project), {}
        for name in self.members:
            with suppress(InputError):
                periods[name] = forecasts.periods(name)
        return periods

    @cached_property
    def forecasts(self) -> Forecasts:
        """Series in no total may end at different dates, and are all forecast to the same one."""
        if self.total:
            return Forecasts(self.project)
        return Forecasts(self.project, max((it[-1] for it in self._periods.values()), default=None))

    def title(self, name: str) -> Text:
        return self.project.data.hierarchy.title(name)

    def holds(self, name: str) -> bool:
        """Return whether a series is a part of the total, at any level, or else is shown."""
        return (
            self.forecasts.total_above(name) == self.total if self.total else name in self.members
        )

    def choose_span(self, key: str) -> None:
        """Set the headline's span. A sample's span does not touch the user's own briefing."""
        if self.is_sample:
            st.session_state[_SAMPLE_SPAN] = key
        else:
            headline.choose(key)

    def level_control(self) -> None:
        """Offer the choice of which series to show, if there is one."""
        if self._splits is None:
            return
        titles: dict[int | str, Text] = dict(self._splits.titles.items())
        if self._outside:
            titles[_OUTSIDE] = _("Not in the total ({count:,})", count=len(self._outside))
        if len(titles) > 1:
            shown = self._splits.level if self.total else _OUTSIDE
            choice(_("Split by"), titles, shown, _show_level, "many:level", st.selectbox, width=290)

    def offer_the_way_back(self) -> None:
        total = self.project.series
        if self._splits and not self.is_sample and state.current().series != total:
            action(
                _("Back to the total"),
                partial(turn_to, total),
                "many:back",
                icon=":material/undo:",
                help=_("The other pages are on one part now. This turns them to the total."),
            )

    def open(self, series: str) -> None:
        """Open a series in the workbench. A sample replaces the user's work only if they agree."""
        with guarded():
            if self.is_sample:
                st.dialog(_("Open this sample?"))(_confirm)(self.project.on(series))
            else:
                turn_to(series)
                if self.total not in (None, series):
                    state.notify(
                        msg(
                            "You are now working on {series}. Regroup it here if you like, and "
                            "choose its model on Forecast.",
                            series=self.title(series),
                        )
                    )
                go_to("Decompose")


def _show_level(level: int | str) -> None:
    st.session_state[_ALONE] = level == _OUTSIDE
    if level != _OUTSIDE:
        state.change(market_level=level)


def _confirm(sample: Project) -> None:
    st.write(_("It opens as a project of its own. Yours stays under Open project."))
    if st.button(_("Open the sample"), type="primary"):
        state.start(sample)
        go_to("Decompose")
