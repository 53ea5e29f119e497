"""What must be asked before a file is added, and what follows from each answer."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from forecasting.core.messages import Message, joined, listed, msg, named, nmsg
from forecasting.project.new_data import plausibility
from forecasting.project.new_data.incoming import Incoming

COLUMN = "column:"  # with a column's name, the key of the answer that it continues the series
_OTHER_SERIES = msg("It is something else: add it as new series")
_FACTORS = (1e3, 1e-3, 1e6, 1e-6, 1e9, 1e-9, 100, 0.01)  # changes of unit that files really have


@dataclass(frozen=True)
class Answer:
    """One thing that the file may be."""

    words: Message
    outcome: Callable[[], Incoming]


@dataclass(frozen=True)
class Question:
    """A reason not to add the file as it is, with the answers that would let it in."""

    reason: Message
    answers: dict[str, Answer]  # the keys are the values of the command's --data-is


def next_question(
    incoming: Incoming, series: str | None, in_use: Collection[str]
) -> Question | None:
    """Return the first doubt about a file, or None if there is none left.

    Args:
        series: The open series, if a column of the file could continue it.
        in_use: The series that the project's forecasts depend on.
    """
    if question := _unknown_columns(incoming, series):
        return question
    if not incoming.pairs:
        return None
    old, new = incoming.old, incoming.new
    is_main = plausibility.main_series(old, new, in_use)
    units = [name for name, factor in incoming.conversions.items() if factor is None]
    for test, reason in (
        (lambda *_: new.notna() & new.columns.isin(units), _other_unit),
        (plausibility.disagreement, _disagreement),
        (plausibility.jumps, _jump),
    ):
        is_doubtful = test(old, new, is_main) & ~old.columns.isin(incoming.accepted)
        if names := list(old.columns[is_doubtful.any()]):
            first = max(names, key=lambda name: (name == series, is_main[name]))
            said = reason(incoming, first, is_doubtful[first])
            return Question(
                joined([said, _and_others(len(names) - 1)]),
                _answers(incoming, is_doubtful, first, is_main),
            )
    return None


def _unknown_columns(incoming: Incoming, series: str | None) -> Question | None:
    """Ask whether the file is about something else, or has the open series under a new name."""
    columns = incoming.added_columns
    is_continued = incoming.pairs and series in (None, *incoming.pairs.values())
    if incoming.is_paired or not columns or is_continued:
        return None
    answers = {"new-series": Answer(_OTHER_SERIES, partial(incoming.unpaired, ()))}
    names = listed(columns, most=3)
    if series is None:
        reason = msg("This file has {columns}, and none of the project's series.", columns=names)
        return Question(reason, answers)
    for column in columns:
        words = msg("{column} continues {series}", column=column, series=series)
        answers[COLUMN + column] = Answer(words, partial(incoming.paired, column, series))
    reason = msg(
        "This file has no series {series!r}. It has {columns}.", series=series, columns=names
    )
    return Question(reason, answers)


def _answers(
    incoming: Incoming, is_doubtful: pd.DataFrame, first: str, is_main: pd.Series
) -> dict[str, Answer]:
    is_affected, answers = is_doubtful.any(), {}
    names = frozenset(is_affected.index[is_affected])
    if factor := _factor(incoming, first):
        words = msg("It is in another unit: multiply by {factor:,.0f}", factor=factor)
        if factor < 1:
            words = msg("It is in another unit: divide by {factor:,.0f}", factor=1 / factor)
        key = f"times-{np.format_float_positional(factor, trim='-')}"
        answers[key] = Answer(words, partial(incoming.times, factor))
    if (incoming.new[first][is_doubtful[first]] == 0).all():
        answers["unpublished"] = Answer(
            msg("The zeros are not published values: leave them out"),
            partial(replace, incoming, unpublished=frozenset(incoming.old)),
        )
    answers["correct"] = Answer(
        msg("The values are correct: use them as they are"),
        partial(replace, incoming, accepted=incoming.accepted | names),
    )
    is_another_table = is_affected[is_main].mean() > 0.5
    answers["new-series"] = Answer(
        _OTHER_SERIES,
        partial(incoming.unpaired, list(incoming.old) if is_another_table else names),
    )
    return answers


def _factor(incoming: Incoming, series: str) -> float | None:
    """Return a change of unit that would explain the size of a series in the file."""
    ratio = plausibility.size_ratio(incoming.old[[series]], incoming.new[[series]])[series]
    factor = min(_FACTORS, key=lambda factor: abs(ratio + np.log(factor)))
    return factor if abs(ratio + np.log(factor)) < np.log(plausibility.MARGIN) else None


def _other_unit(incoming: Incoming, series: str, _is_doubtful: pd.Series) -> Message:
    given, wanted = incoming.units[series]
    return msg(
        "This file gives {series} in {given}, and the project has it in {wanted}.",
        series=series,
        given=given,
        wanted=named(wanted),
    )


def _disagreement(incoming: Incoming, series: str, is_doubtful: pd.Series) -> Message:
    old, new = incoming.old[series], incoming.new[series]
    period = is_doubtful[::-1].idxmax()
    return msg(
        "This file disagrees with the project on {count:,} of the {shared:,} values of {series} "
        "that both have. For {period} it has {new:,.10g}, and the project has {old:,.10g}.",
        count=int(is_doubtful.sum()),
        shared=int((old + new).count()),
        series=series,
        period=period,
        new=new[period],
        old=old[period],
    )


def _jump(incoming: Incoming, series: str, is_doubtful: pd.Series) -> Message:
    old, period = incoming.old[series].dropna(), is_doubtful.idxmax()
    nearest = old.index[np.abs(old.index.asi8 - period.ordinal).argmin()]
    return msg(
        "In this file {series} is {new:,.10g} for {period}, which is far from the project's "
        "{old:,.10g} for {nearest}.",
        series=series,
        new=incoming.new[series][period],
        period=period,
        old=old[nearest],
        nearest=nearest,
    )


def _and_others(count: int) -> Message | str:
    if not count:
        return ""
    return nmsg(
        "The same goes for {count:,} other series.",
        "The same goes for {count:,} other series.",
        count,
    )
