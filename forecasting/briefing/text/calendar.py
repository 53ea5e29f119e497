"""What a briefing says of holidays, working days and the user's own events."""

import pandas as pd

from forecasting.briefing.words import Words
from forecasting.i18n import _
from forecasting.models.base import Fitted
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.calendar.shapes import Feast, Shape

_LEAST = 0.01  # of a period's value; a smaller effect is not worth a sentence
_MOST_SAID = 3


def calendar_effects(fitted: Fitted, forecast: pd.Series, words: Words) -> list[str]:
    """A sentence for each effect that is felt in the periods of `forecast`, largest first."""
    step = fitted.prepared.step(CalendarEffects)
    if step is None or not step.effects:
        return []
    sizes = step.sizes(forecast.index)
    least = _LEAST if step.in_logs else _LEAST * forecast.abs().mean()
    largest = sizes.abs().max().sort_values(ascending=False)
    return [
        _effect(step.effects[key].shape, sizes[key], step.in_logs, words)
        for key in largest.index[largest >= least][:_MOST_SAID]
    ]


def _effect(shape: Shape, sizes: pd.Series, are_shares: bool, words: Words) -> str:
    period = sizes.abs().idxmax()
    size = abs(sizes[period])
    facts = {
        "name": shape.name,
        "size": f"{words.number(100 * size, 0)}%" if are_shares else words.size(size, False),
    }
    lifts, felt, falls = sizes[period] > 0, words.when(period), _feast_near(shape, period)
    if falls is None:
        if lifts:
            return _("{name}: {felt} is about {size} higher as a result.", felt=felt, **facts)
        return _("{name}: {felt} is about {size} lower as a result.", felt=felt, **facts)
    if falls == period:
        same = {"date": felt, "period": words.calendar.noun}
        if lifts:
            return _(
                "{name} falls in {date}, and lifts that {period} by about {size}.", **same, **facts
            )
        return _(
            "{name} falls in {date}, and lowers that {period} by about {size}.", **same, **facts
        )
    apart = {"date": words.when(falls), "felt": felt}
    if lifts:
        return _("{name} falls in {date}, and lifts {felt} by about {size}.", **apart, **facts)
    return _("{name} falls in {date}, and lowers {felt} by about {size}.", **apart, **facts)


def _feast_near(shape: Shape, period: pd.Period) -> pd.Period | None:
    """The period that holds the feast itself. None for an effect that has no one date."""
    if not isinstance(shape, Feast) or period.freqstr == "D":
        return None
    # Ramadan is counted back from Lebaran's date, so its middle stands for it.
    first, last = shape.core
    days = shape.dates() + (0 if first <= 0 <= last else (first + last) // 2)
    middle = (period.asfreq("D", "start").ordinal + period.asfreq("D", "end").ordinal) // 2
    return pd.Period(ordinal=int(days[abs(days - middle).argmin()]), freq="D").asfreq(period.freq)
