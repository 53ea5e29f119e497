"""What a briefing says was done to the data. It is read from the fit, never from the settings."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from forecasting.briefing.words import Words
from forecasting.core.messages import Message, listed
from forecasting.data.gaps import runs_of
from forecasting.data.shocks.shock import Shock
from forecasting.i18n import _, say
from forecasting.models.base import Fitted
from forecasting.preparation.bounds import Bounds
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.recovery import Recovery
from forecasting.preparation.treatment import FILL_NAMES, Treatment

_MOST_NAMED = 4  # shocks with a sentence each; more of one action share one


def treatments(fitted: Fitted, asked: Treatment, words: Words) -> list[str]:
    """Return sentences on shocks, gaps and the calendar, including what the model found."""
    done, used = fitted.prepared.treatment, fitted.treated.series.index
    fill = FILL_NAMES[done.fill]
    said = list(_shocks(fitted, fill, words))
    if any(shock not in asked.shocks for shock in fitted.shocks):
        if any(shock in asked.shocks for shock in fitted.shocks):
            said.append(
                _("The user decided about some of these, and the program found the others.")
            )
        else:
            said.append(_("The program found what is unusual by itself."))
    if gaps := runs_of(fitted.y.isna().loc[used[0] :] & fitted.treated.filled):
        spans = listed(words.span(*gap, short=True) for gap in gaps)
        said.append(_("Missing values ({spans}) were filled by {fill}.", spans=spans, fill=fill))
    said = said or [_("No shocks were treated and no values were filled in.")]
    if done.last and len(used) == done.last < len(fitted.y):
        said.append(_("Only the last {count:,} values were used.", count=done.last))
    if (calendar := fitted.prepared.step(CalendarEffects)) and calendar.effects:
        names = [effect.shape.name for effect in calendar.effects.values()]
        said.append(_("The calendar was allowed for: {names}.", names=names))
    return [*said, *map(say, Bounds(used[-1], done.floor, done.cap).notes)]


def name_and_span(shock: Shock, index: pd.PeriodIndex, words: Words) -> str:
    """Return ``COVID-19 (March 2020 to June 2022)``, for the part of a shock within `index`."""
    inside = index[shock.covers(index)]
    return f"{words.shock(shock)} ({words.span(inside[0], inside[-1])})"


def _shocks(fitted: Fitted, fill: Message, words: Words) -> Iterator[str]:
    index = fitted.y.index
    shocks = sorted(fitted.shocks, key=lambda shock: int(shock.covers(index).argmax()))
    # Whatever lies before the last cut was not used, so nothing else was done to it.
    if cuts := [shock for shock in shocks if shock.action == "start-after"]:
        ends = [int(np.flatnonzero(shock.covers(index))[-1]) for shock in cuts]
        name = name_and_span(cuts[int(np.argmax(ends))], index, words)
        yield _("Only the data after {shock} was used.", shock=name)
        index = index[max(ends) + 1 :]
    shocks = [s for s in shocks if s.action != "start-after" and s.covers(index).any()]
    outliers = [s for s in shocks if s.kind == "outlier" and s.action == "bridge"]
    others = [shock for shock in shocks if shock not in outliers]
    lesser = _lesser([shock for shock in others if shock.action == "bridge"], index)
    for shock in others:
        if shock not in lesser:
            yield _account(shock, fitted, index, fill, words)
    if len(brief := [shock for shock in shocks if shock in (*outliers, *lesser)]) == 1:
        yield _account(brief[0], fitted, index, fill, words)
    elif brief:
        covered = (index[shock.covers(index)] for shock in reversed(brief))
        spans = (words.span(inside[0], inside[-1], short=True) for inside in covered)
        yield _(
            "{count} brief departures from the usual ({spans}) were replaced by estimates ({fill}) "
            "for fitting.",
            count=len(brief),
            spans=listed(spans),
            fill=fill,
        )


def _lesser(shocks: Sequence[Shock], index: pd.PeriodIndex) -> list[Shock]:
    return sorted(shocks, key=lambda shock: -shock.covers(index).sum())[_MOST_NAMED:]


def _account(
    shock: Shock, fitted: Fitted, index: pd.PeriodIndex, fill: Message, words: Words
) -> str:
    name = name_and_span(shock, index, words)
    if shock.action == "keep":
        return _("{shock} was kept as it is.", shock=name)
    if shock.moves_seasons:
        return _("{shock}: the earlier values were given the new seasons.", shock=name)
    if shock.action == "shift":
        return _(
            "{name}: the values before {first} were brought to the level that began then.",
            name=words.shock(shock),
            first=words.when(index[shock.covers(index)][0]),
        )
    recovery = fitted.prepared.step(Recovery)
    if recovery and any(curve.shock == shock for curve in recovery.curves):
        return _(
            "{shock} was replaced by estimates ({fill}) for fitting, and the recovery from it was "
            "modelled.",
            shock=name,
            fill=fill,
        )
    return _("{shock} was replaced by estimates ({fill}) for fitting.", shock=name, fill=fill)
