"""A total's change as parts whose rounded figures add up, in points of growth where possible."""

from collections.abc import Sequence

from forecasting.briefing.content import Bar
from forecasting.briefing.text.comparisons import base_of
from forecasting.briefing.totals import Total
from forecasting.briefing.words import Words
from forecasting.i18n import _


def parts_of_change(parts: Sequence[tuple[str, float]], total: Total, words: Words) -> list[Bar]:
    """Return a bar for each named part, given in the series' unit, and one for the whole."""
    in_points, step = _in_points(total, words), _step(total, words)
    values = [100 * part / total.base if in_points else part for name, part in parts]
    whole = round((total.change if in_points else total.value - total.base) / step) * step
    bars = [
        Bar(name, value, figure_of(value, total, words))
        for (name, exact), value in zip(parts, words.adding_up(values, step, whole), strict=True)
    ]
    figure = words.change(total.change) if in_points else figure_of(whole, total, words)
    return [*bars, Bar(_("Whole change"), whole, figure, is_sum=True)]


def figure_of(value: float, total: Total, words: Words) -> str:
    """Return the figure for the value of one of those bars, or of several together."""
    if _in_points(total, words):
        return _("{number} points", number=words.number(value, 1, signed=True))
    gap = words.difference(value, _step(total, words))
    return _("{number} points", number=gap) if words.measure.percent else gap


def change_caption(total: Total, words: Words) -> str:
    """Return the caption of those bars, which gives their unit."""
    return _(
        "Change in {span} on {base}", span=words.span_of(total.periods), base=base_of(total, words)
    )


def _in_points(total: Total, words: Words) -> bool:
    return words.measure.relative and words.is_meaningful(total.change)


def _step(total: Total, words: Words) -> float:
    return 0.1 if _in_points(total, words) else words.usual_step(total.value - total.base)
