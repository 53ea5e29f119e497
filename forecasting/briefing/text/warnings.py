"""The warnings for a briefing's reader, and those that only its analyst can act on."""

from dataclasses import replace

import numpy as np
import pandas as pd

from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.text.comparisons import base_of, changed
from forecasting.briefing.text.treatments import name_and_span
from forecasting.briefing.text.trust import verdict_in_words
from forecasting.briefing.words import Words
from forecasting.core.messages import Message, listed
from forecasting.data.shocks.finding import covered
from forecasting.data.shocks.level_shifts import NEW_UNIT
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, say
from forecasting.project.table_changes import repair_for

_ABOUT_THE_DATA = ("ends-in-shock", "odd-end", "total-ends-earlier")  # the codes of warnings
_DOUBTFUL = ("outlier", "incomplete", "zeros", "unpublished")  # the kinds of shocks


def warnings(results: Results, words: Words) -> tuple[str, ...]:
    """Return the warnings for the reader, which are shown with the headline."""
    index, said = results.outlook.fitted.y.index, []
    base = index.isin(results.headline.base_periods)
    for shock in results.shocks:
        inside, name = shock.covers(index), name_and_span(shock, index, words)
        if inside[-1]:
            said.append(
                _(
                    "The data ends inside {shock}, so the past is a poor guide to what comes next.",
                    shock=name,
                )
            )
        elif inside[base].any():
            said.append(
                _(
                    "The headline's change is measured from a span that overlaps {shock}.",
                    shock=name,
                )
            )
    given = [w for w in results.outlook.warnings if not (said and w.code == "ends-in-shock")]
    if repair := repair_for(results.project):
        said.append(say(repair.problem))
        given = [w for w in given if getattr(w.facts.get("reason"), "code", "") != NEW_UNIT]
    else:
        said += _doubtful_values(results, words)
    given += filter(None, [results.project.unpublished])
    borrowed = [warning for warning in given if warning.code == "borrowed-seasons"]
    said += map(say, borrowed or words.calendar.warnings_for(len(index)))
    said += _limits(results, words)
    # Estimates at the end have a warning of their own.
    if results.headline.estimated and results.timeline.last_published == index[-1]:
        said.append(_("The comparison includes missing values that were filled in."))
    if results.track_record.verdict is Standing.LOST:
        verdict = verdict_in_words(Standing.LOST, words.calendar.repeating)
        said.append(_("{verdict}. Treat it with caution.", verdict=verdict))
    return (*said, *dict.fromkeys(filter(None, map(for_reader, given))))


def for_analyst(results: Results) -> tuple[Message, ...]:
    """Return the warnings about the model's own workings and the seasonal adjustment."""
    made = results.latest.adjustment
    own = (
        each
        for each in results.outlook.warnings
        if each.code not in (*_ABOUT_THE_DATA, "borrowed-seasons")
    )
    return (*own, *(made.warnings if made else ()))


def without_advice(warning: Message) -> str:
    """Return a warning about the data without its advice to the analyst."""
    return say(_without_advice(warning)).strip()


def _without_advice(warning: Message) -> Message:
    """A market's warning holds its model's as a fact."""
    inner = {k: _without_advice(v) for k, v in warning.facts.items() if isinstance(v, Message)}
    return replace(warning, facts={**warning.facts, **inner, "advice": ""})


def for_reader(warning: Message) -> str:
    """Return a model's warning as worded for a reader, or "" if it is only for the analyst."""
    match warning.code:
        case "no-seasons":
            return _("The series has strong seasons, but the forecast has almost none.")
        case "explodes":
            return _("Part of the forecast grows far beyond its past. Treat it with caution.")
        case "driver-outside":
            driver = readable(warning.facts["driver"])
            return _("{driver} goes far outside its past, so its effect is unsure.", driver=driver)
    return without_advice(warning) if warning.code in _ABOUT_THE_DATA else ""


def _doubtful_values(results: Results, words: Words) -> list[str]:
    """Return a warning if the headline rests on values that may be wrong, with what they do to it.

    A total counts every published value, even one that the model has set aside.
    """
    fitted, timeline, total = results.outlook.fitted, results.timeline, results.headline
    index, counted = timeline.past.index, total.periods.union(total.base_periods)
    doubted = [
        shock
        for shock in fitted.shocks
        if shock.kind in _DOUBTFUL
        and shock.is_replaced
        and shock.covers(index)[index.isin(counted)].any()
    ]
    if not doubted:
        return []
    estimates = fitted.treated.series.reindex(index).where(covered(doubted, index))
    usual = replace(timeline, past=estimates.fillna(timeline.past))
    other = usual.total(total.periods, total.base_periods)
    low, high = total.range()
    if not np.fmax(abs(other.value - total.value), abs(other.base - total.base)) > (high - low) / 2:
        return []
    return [
        _(
            "The headline counts {shocks} as published. With usual values there, it would be "
            "{amount}.",
            shocks=listed(name_and_span(shock, index, words) for shock in doubted),
            amount=changed(words.total(other), other.change, base_of(other, words), words),
        )
    ]


def _limits(results: Results, words: Words) -> list[str]:
    """Return warnings of a floor or cap set by hand that narrows the ranges."""
    cap, floor = results.outlook.limits_reached(80)
    y, said = results.outlook.fitted.y, []

    def add(limit: str, passed: pd.Series) -> None:
        if passed.any():
            last = words.when(y.index[passed][-1])
            limit += " " + _("The published figures last did so in {date}.", date=last)
        said.append(limit)

    if cap is not None and cap != results.project.quantity.cap:
        capped = _(
            "A cap of {amount} was set by hand. The forecast and its ranges assume that no "
            "{period} can pass it.",
            amount=words.exact(cap),
            period=words.calendar.noun,
        )
        add(capped, y > cap)
    if floor is not None:
        floored = _(
            "A floor of {amount} was set by hand. The forecast and its ranges assume that no "
            "{period} can fall below it.",
            amount=words.exact(floor),
            period=words.calendar.noun,
        )
        add(floored, y < floor)
    return said
