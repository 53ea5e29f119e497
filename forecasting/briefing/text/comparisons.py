"""The phrases in which one figure is set against another."""

from forecasting.briefing.totals import Total
from forecasting.briefing.words import Words
from forecasting.i18n import _


def changed(figure: str, change: float, base: str, words: Words) -> str:
    """Return ``6.7 million, up 6.4% on 2024``, or the figure alone if the change is meaningless."""
    if not words.is_meaningful(change):
        return figure
    size = words.size(change, words.measure.relative)
    if size == words.size(0, words.measure.relative):
        return _("{amount}, about the same as {base}", amount=figure, base=base)
    if change > 0:
        return _("{amount}, up {change} on {base}", amount=figure, change=size, base=base)
    return _("{amount}, down {change} on {base}", amount=figure, change=size, base=base)


def against(value: float, other: float, name: str, words: Words) -> str:
    """Return a comparison such as ``7.2% above 2019``."""
    change = words.measure.change(value, other)
    if not words.is_meaningful(change):
        if value == other:
            return _("level with {base}", base=name)
        return (
            _("far above {base}", base=name) if value > other else _("far below {base}", base=name)
        )
    size = words.size(change, words.measure.relative)
    if size == words.size(0, words.measure.relative):
        return _("level with {base}", base=name)
    if change > 0:
        return _("{size} above {base}", size=size, base=name)
    return _("{size} below {base}", size=size, base=name)


def base_of(total: Total, words: Words) -> str:
    """Return the name of the span that a total is compared with."""
    base = total.base_periods
    if not len(base):
        return ""
    if total.year or len(base) == 1:
        return words.span_of(base)
    if base[-1] + 1 == total.periods[0]:
        return _("the last {duration}", duration=words.count(len(base)))
    return _("the same {periods} a year earlier", periods=words.calendar.nouns)
