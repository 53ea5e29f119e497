"""The charts of a briefing, as content that any renderer can draw."""

import pandas as pd

from forecasting.briefing.content import Band, Plot, Trace
from forecasting.briefing.results import Results
from forecasting.briefing.words import Words

_HISTORY_SHOWN = {"year": 25, "quarter": 24, "month": 60, "week": 104, "day": 112}


def fan(results: Results, words: Words) -> Plot:
    """The recent past, the forecast and its ranges, which open from the last actual."""
    table, (index, past) = results.outlook.table, _past(results, words)

    def opened(values: pd.Series) -> pd.Series:
        return _from_last(results, values)

    bands = tuple(
        Band(words(name), opened(table[f"lower_{level}"]), opened(table[f"upper_{level}"]))
        for name, level in (("wide_range", 95), ("likely_range", 80))
    )
    traces = [*past, Trace(words("forecast"), "forecast", opened(table["mean"]))]
    how_to_read = words("read_fan")
    if results.bootstrap is not None:
        traces.append(Trace(words("bootstrap"), "bootstrap", results.bootstrap["lower_95"]))
        traces.append(Trace("", "bootstrap", results.bootstrap["upper_95"]))
        how_to_read += " " + words("read_bootstrap")
    return Plot(words("path"), _unit(results, words), how_to_read, index, tuple(traces), bands)


def trend(results: Results, words: Words) -> Plot:
    index, past = _past(results, words)
    traces = (
        *past,
        Trace(words("forecast"), "forecast", _from_last(results, results.outlook.mean)),
        Trace(words("trend"), "trend", results.contributions["trend"].loc[index[0] :]),
    )
    return Plot(words("trend"), _unit(results, words), words("read_trend"), index, traces)


def seasons(results: Results, words: Words) -> Plot:
    index = results.headline.periods
    bars = Trace(words("seasons"), "seasons", results.contributions["seasons"].loc[index])
    return Plot(words("seasons"), _unit(results, words), words("read_seasons"), index, (bars,))


def scenarios(results: Results, words: Words) -> Plot:
    index, past = _past(results, words, share=0.4)
    traces = [
        *past,
        Trace(words("baseline"), "forecast", _from_last(results, results.outlook.mean)),
    ]
    traces += [
        Trace(other.name, "scenario", _from_last(results, other.timeline.outlook.mean))
        for other in results.scenarios
        if other.timeline
    ]
    unit = _unit(results, words)
    return Plot(words("scenarios"), unit, words("read_scenarios"), index, tuple(traces))


def _past(results: Results, words: Words, share: float = 1.0) -> tuple[pd.PeriodIndex, list[Trace]]:
    """The periods to draw, and the traces of the actuals and of any values that were filled in."""
    fitted, ahead, calendar = results.outlook.fitted, results.outlook.mean.index, words.calendar
    y = fitted.y.iloc[-max(round(share * _HISTORY_SHOWN[calendar.unit]), len(ahead)) :]
    if calendar.unit in ("month", "quarter"):
        y = fitted.y[fitted.y.index.year >= y.index[0].year]  # so that ticks fall on new years
    traces = [Trace(words("actual"), "actual", y)]
    filled = fitted.treated.series[fitted.treated.filled].loc[y.index[0] :]
    if not filled.empty:
        traces.append(Trace(words("filled"), "filled", filled))
    return y.index.append(ahead), traces


def _from_last(results: Results, values: pd.Series) -> pd.Series:
    return pd.concat([results.timeline.past.iloc[-1:], values])


def _unit(results: Results, words: Words) -> str:
    return words.unit or results.project.series
