"""The charts of a briefing, as content that any renderer can draw."""

import pandas as pd

from forecasting.briefing.content import Plot, Range, Trace
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words
from forecasting.i18n import _

_HISTORY_SHOWN = {"year": 25, "quarter": 24, "month": 60, "week": 104, "day": 112}


def fan(results: Results, words: Words) -> Plot:
    """The recent past, the forecast and its ranges, which open from the last actual."""
    table, (index, past) = results.outlook.table, _past(results, words)

    def opened(values: pd.Series) -> pd.Series:
        return _from_last(results, values)

    ranges = tuple(
        Range(name, opened(table[f"lower_{level}"]), opened(table[f"upper_{level}"]))
        for name, level in ((_("Wide range (95%)"), 95), (_("Likely range (80%)"), 80))
    )
    traces = [*past, Trace(_("Forecast"), "forecast", opened(table["mean"]))]
    how_to_read = _(
        "Grey is what happened and blue is the forecast. Each {period} has an 80% chance of "
        "falling in the inner range, and 95% in the outer.",
        period=words.calendar.noun,
    )
    if results.bootstrap is not None:
        traces.append(Trace(_("Bootstrap range (95%)"), "bootstrap", results.bootstrap["lower_95"]))
        traces.append(Trace("", "bootstrap", results.bootstrap["upper_95"]))
        how_to_read += " " + _(
            "The dashed range allows only for noise, so it is usually too narrow."
        )
    return Plot(
        _("The path ahead"), _unit(results, words), how_to_read, index, tuple(traces), ranges
    )


def trend(results: Results, words: Words) -> Plot:
    index, past = _past(results, words)
    traces = (
        *past,
        Trace(_("Forecast"), "forecast", _from_last(results, results.outlook.mean)),
        Trace(_("Trend"), "trend", results.contributions["trend"].loc[index[0] :]),
    )
    how_to_read = _("The green line is the level once short swings are smoothed away.")
    return Plot(_("Trend"), _unit(results, words), how_to_read, index, traces)


def seasons(results: Results, words: Words) -> Plot:
    index, title = results.headline.periods, _("Effect of the seasons")
    bars = Trace(title, "seasons", results.contributions["seasons"].loc[index])
    how_to_read = _("Each bar is what the seasons add to the trend, or take from it.")
    return Plot(title, _unit(results, words), how_to_read, index, (bars,))


def scenarios(results: Results, words: Words) -> Plot:
    index, past = _past(results, words, share=0.4)
    traces = [
        *past,
        Trace(_("Main forecast"), "forecast", _from_last(results, results.outlook.mean)),
    ]
    traces += [
        Trace(other.name, "scenario", _from_last(results, other.timeline.outlook.mean))
        for other in results.scenarios
        if other.timeline
    ]
    how_to_read = _("Each line is the forecast under one scenario.")
    return Plot(_("Scenarios"), _unit(results, words), how_to_read, index, tuple(traces))


def _past(results: Results, words: Words, share: float = 1.0) -> tuple[pd.PeriodIndex, list[Trace]]:
    """The periods to draw, and the traces of the actuals and of any values that were filled in."""
    fitted, ahead, calendar = results.outlook.fitted, results.outlook.mean.index, words.calendar
    y = fitted.y.iloc[-max(round(share * _HISTORY_SHOWN[calendar.unit]), len(ahead)) :]
    if calendar.unit in ("month", "quarter"):
        y = fitted.y[fitted.y.index.year >= y.index[0].year]  # so that ticks fall on new years
    traces = [Trace(_("Actual"), "actual", y)]
    filled = fitted.treated.series[fitted.treated.filled].loc[y.index[0] :]
    if not filled.empty:
        traces.append(Trace(_("Filled in"), "filled", filled))
    return y.index.append(ahead), traces


def _from_last(results: Results, values: pd.Series) -> pd.Series:
    return pd.concat([results.timeline.past.iloc[-1:], values])


def _unit(results: Results, words: Words) -> str:
    return words.unit or results.project.series
