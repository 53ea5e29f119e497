"""What a briefing says of holidays, working days and the user's own events."""

import pandas as pd

from forecasting.briefing.words import Words
from forecasting.i18n import _
from forecasting.models.base import Fitted
from forecasting.preparation.calendar.effects import WORTH_SAYING, CalendarEffects
from forecasting.preparation.calendar.shapes import Feast, Shape

_LEAST = 0.01  # of a period's value; a smaller effect is not worth a sentence
_MOST_SAID = 3


def calendar_effects(fitted: Fitted, forecast: pd.Series, words: Words) -> list[str]:
    """Return a sentence for each calendar effect in the periods of `forecast`, largest first."""
    step = fitted.prepared.step(CalendarEffects)
    if step is None or not step.effects:
        return []
    sizes = step.sizes(forecast.index)
    least = _LEAST if step.in_logs else _LEAST * forecast.abs().mean()
    largest = sizes.abs().max().sort_values(ascending=False)
    said = [
        _effect(step.effects[key].shape, sizes[key], least, step.in_logs, words)
        for key in largest.index[largest >= least][:_MOST_SAID]
    ]
    if len(said) > 1 and (overlap := step.overlap(forecast.index)) and abs(overlap[1]) >= least:
        together = _move(words.when(overlap[0]), overlap[1], step.in_logs, words)
        said.append(_("Taken together, the calendar {effect}.", effect=together))
    return said


def _effect(shape: Shape, sizes: pd.Series, least: float, are_shares: bool, words: Words) -> str:
    period, *others = sizes.abs().nlargest(2).index
    size, falls = sizes[period], _feast_near(shape, period)
    if falls is None:
        effect = _move(words.when(period), size, are_shares, words)
        return _("{name}: this {effect}.", name=shape.name, effect=effect)
    felt = words.when(period)
    if falls == (period, period):
        felt = _("that {period}", period=words.calendar.noun)
    said = _(
        "{name} falls in {date}, and {effect}.",
        name=shape.name,
        date=words.when(falls[0]) if falls[0] == falls[1] else words.span(*falls),
        effect=_move(felt, size, are_shares, words),
    )
    for other in others:
        is_felt = abs(sizes[other]) >= max(least, WORTH_SAYING * abs(size))
        if is_felt and _feast_near(shape, other) == falls:
            effect = _move(words.when(other), sizes[other], are_shares, words)
            said += " " + _("It also {effect}.", effect=effect)
    return said


def _move(felt: str, size: float, is_share: bool, words: Words) -> str:
    amount = f"{words.number(100 * abs(size), 0)}%" if is_share else words.size(size, False)
    if size > 0:
        return _("lifts {felt} by about {size}", felt=felt, size=amount)
    return _("lowers {felt} by about {size}", felt=felt, size=amount)


def _feast_near(shape: Shape, period: pd.Period) -> tuple[pd.Period, pd.Period] | None:
    """Return the first and last period of a feast, or None for an effect that has no date."""
    if not isinstance(shape, Feast) or period.freqstr == "D":
        return None
    if period.year not in shape.known_years():
        return None
    middle = (period.asfreq("D", "start").ordinal + period.asfreq("D", "end").ordinal) // 2
    date = int(shape.dates()[abs(shape.dates() - middle).argmin()])
    # Ramadan is counted back from Lebaran's date, and lasts until the day before.
    start, end = (shape.core[0], -1) if shape.core[1] < 0 else (0, 0)
    first, last = (pd.Period(ordinal=date + days, freq="D") for days in (start, end))
    return first.asfreq(period.freq), last.asfreq(period.freq)
