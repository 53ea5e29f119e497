"""What the page is about: the user's total or a sample's, and the way to the workbench."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Self

import streamlit as st

from forecasting.catalogue import CATALOGUE
from forecasting.core.messages import Text, msg
from forecasting.i18n import _
from forecasting.panel.completion import addable
from forecasting.project.market_models import MarketModels
from forecasting.project.markets import is_total
from forecasting.project.project import Project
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
    project: Project  # turned to the total, if there is one
    is_sample: bool

    @classmethod
    def of(cls, project: Project) -> Self:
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
        """Nothing while the open series may be a rate, since a total of rates is nonsense."""
        data = self.project.data
        return [] if self.project.quantity.is_unsure else addable(data.hierarchy, data.about)

    @cached_property
    def _by_market(self) -> MarketModels | None:
        return MarketModels.of_total(self.project) if is_total(self.project) else None

    @cached_property
    def _outside(self) -> list[str]:
        data = self.project.data
        if self._by_market is None:
            return data.names
        hierarchy = data.hierarchy
        inside = {
            name for name in hierarchy.names if hierarchy.whole_of(name) == self.project.series
        }
        return [name for name in data.given.names if name not in inside]

    @property
    def is_mostly_outside(self) -> bool:
        """Whether the total that is shown is the lesser part of what a new one would add up."""
        sizes = self.project.data.hierarchy.table[self.addable].abs().sum()
        return bool(2 * sizes.get(self.project.series, 0) < sizes.sum())

    @cached_property
    def models(self) -> MarketModels:
        """The total's markets at the chosen level, or else the series that are in no total."""
        if self._by_market and not (self._outside and st.session_state.get(_ALONE)):
            return self._by_market
        return MarketModels.of_each(self.project, self._outside)

    def choose_span(self, key: str) -> None:
        """The headline's span. A sample's has nothing to do with the user's own briefing."""
        if self.is_sample:
            st.session_state[_SAMPLE_SPAN] = key
        else:
            headline.choose(key)

    def level_control(self) -> None:
        """Which series to show. Nothing if there is no choice."""
        if self._by_market is None:
            return
        models = self._by_market
        titles: dict[int | str, Text] = dict(models.level_titles.items())
        if self._outside:
            titles[_OUTSIDE] = _("Not in the total ({count:,})", count=len(self._outside))
        if len(titles) > 1:
            shown = models.level if self.models.total else _OUTSIDE
            choice(_("Split by"), titles, shown, _show_level, "many:level", st.selectbox, width=290)

    def offer_a_total(self) -> None:
        if not self.addable:
            return
        count, has_one = len(self.addable), self._by_market is not None
        button, words = st.columns([1, 5], vertical_alignment="center")
        with button:
            action(
                _("Add a total"),
                lambda: state.replace(with_total(state.current())),
                "many:add-total",
                type="secondary" if has_one else "primary",
                icon=":material/functions:",
            )
        with words:
            st.markdown(
                _(
                    "No column adds up all {count:,} series. If they are amounts of one kind, such "
                    "as arrivals by country, add a total to see each one's share and contribution.",
                    count=count,
                )
            )

    def offer_the_way_back(self) -> None:
        total = self.project.series
        if self._by_market and not self.is_sample and state.current().series != total:
            action(
                _("Back to the total"),
                partial(turn_to, total),
                "many:back",
                icon=":material/undo:",
                help=_("The other pages are on one market now. This turns them to the total."),
            )

    def open(self, series: str) -> None:
        """Open a series in the workbench. A sample replaces the user's work only if they agree."""
        with guarded():
            if self.is_sample:
                st.dialog(_("Open this sample?"))(_confirm)(self.project.on(series))
            else:
                turn_to(series)
                if self.models.total not in (None, series):
                    state.notify(
                        msg(
                            "You are now working on {series}. Regroup it here, or choose its model "
                            "on Forecast. Then return to Many series.",
                            series=self.models.hierarchy.title(series),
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
