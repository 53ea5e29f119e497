"""What the office has added to the model's forecast, and whether that has paid off."""

from collections.abc import Iterator

import pandas as pd

from forecasting.briefing.content import Bar, Bars, Section
from forecasting.briefing.default_names import adjustment_name
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text.summary import summary
from forecasting.briefing.totals import Total
from forecasting.briefing.words import Words
from forecasting.data.shocks.shock import parse_period
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, say
from forecasting.project.judgement.adjustment import Adjustment, SeriesAdjustment
from forecasting.project.judgement.ahead import AdjustmentEffect


def section(results: Results, words: Words) -> Section | None:
    """Return the section on the official adjustments, if there are any now or on record."""
    question, fared = _("What have we added to the model?"), verdict(results, words)
    if not results.judgement.is_adjusted:
        heading = _("This forecast is the model's own")
        return Section("adjustments", question, heading, (fared,)) if fared else None
    total = results.first_changed(results.outlook.judgement)
    own = results.model_value(total)
    step = distinguishing_step(words.step_of(total), total.value, own)
    gap = step * (round(total.value / step) - round(own / step))
    facts = {
        "span": words.span_of(total.periods),
        "official": words.rounded(total.value, step),
        "own": words.rounded(own, step),
    }
    if gap:
        heading = _("Our forecast for {span} is {official}; the model alone gives {own}", **facts)
    else:
        heading = _("For {span}, the adjustments leave the model's {own} unchanged", **facts)
    said = [_paragraph(each, results, words) for each in results.judgement.effects] or [
        _("Other parts of its total are adjusted, which changes how that total is shared out.")
    ]
    charts = (_chart(results, total, gap, step, words),) if gap else ()
    paragraphs = tuple(filter(None, [*said, fared]))
    return Section(
        "adjustments", question, heading, paragraphs, charts, summary=summary(*paragraphs)
    )


def parts(results: Results) -> list[tuple[str, pd.Series]]:
    """Return the named changes that lead from the model's own forecast to the official one."""
    judgement = results.judgement
    named = [
        (say(adjustment_name(each.entered.adjustment)), each.added) for each in judgement.effects
    ]
    if judgement.absorbed.any():
        named.append((_("Already in the model's figure"), -judgement.absorbed))
    return named


def verdict(results: Results, words: Words) -> str:
    """Return whether the adjusted forecasts on record beat the model, or "" if none is judged."""
    misses = results.judgement.misses
    if misses.empty:
        return ""
    official, own = misses.mean()
    step = distinguishing_step(words.usual_step(max(official, own)), official, own)
    facts = {
        "duration": words.count(len(misses)),
        "official": words.size(official, False, step),
        "own": words.size(own, False, step),
    }
    match Standing.of(official, own):
        case Standing.WON:
            said = _("So far, our judgement has beaten the model.")
        case Standing.LOST:
            said = _("So far, the model alone has beaten our judgement.")
        case _:
            said = _("So far, our judgement and the model alone have done about as well.")
    evidence = _(
        "Over {duration} with adjustments, we missed by {official} on average, and the model by "
        "{own}.",
        **facts,
    )
    return f"{said} {evidence}"


def account(
    entered: SeriesAdjustment, held_at: float | None, results: Results, words: Words
) -> Iterator[str]:
    """Yield the sentences on one adjustment: what it assumes, and how much of it is counted.

    Args:
        entered: The adjustment, with its series.
        held_at: Where a floor or a cap stopped that series, if one did.
        results: The briefing's results.
        words: The open series' wording.
    """
    (series, adjustment), ahead = entered, results.timeline.mean.index
    said = described(adjustment, words, ahead.freqstr)
    if series != results.project.series:
        title = readable(say(results.project.data.hierarchy.title(series)))
        said = _("{series}: {text}", series=title, text=said)
    yield said
    has_begun = adjustment.first(ahead.freqstr) < ahead[0]
    if adjustment.open(ahead).empty:
        if has_begun and adjustment.covers(ahead).empty:
            yield _("It is over, and adds nothing more.")
        else:
            yield _("This forecast ends too early for it, so it is not used.")
        return
    if held_at is not None:
        limit = words.exact(float(f"{held_at:.6g}"))
        yield _("It is held at the series' limit of {limit}.", limit=limit)
    if has_begun and adjustment.kind != "year":
        yield _("What is already in the published figures is not counted again.")


def described(adjustment: Adjustment, words: Words, freq: str) -> str:
    """Return what an adjustment assumes, in words."""
    facts = {
        "start": words.when(adjustment.first(freq)),
        "duration": words.count(len(adjustment.replay) or adjustment.length),
        "size": _size(adjustment, words),
    }
    match adjustment.kind:
        case "year":
            amount = words.with_noun(words.exact(adjustment.size))
            return _("{year} is set at {amount}.", year=str(adjustment.year), amount=amount)
        case "step":
            return _("{size} from {start} on.", **facts)
        case "ramp":
            return _("{size}, reached over {duration} from {start}.", **facts)
        case "one-off":
            return _("{size} for {duration} only, from {start}.", **facts)
        case "fading":
            return _("{size} in {start}, which fades over {duration}.", **facts)
    return _(
        "From {start}, the fall that began in {then} repeats: up to {depth} "
        "below the forecast. With its recovery, it lasts {duration}.",
        then=words.when(parse_period(adjustment.replay_from).asfreq(freq, "start")),
        depth=words.number(-min(adjustment.replay), 0) + "%",
        **facts,
    )


def _paragraph(effect: AdjustmentEffect, results: Results, words: Words) -> str:
    name = _("Adjustment “{name}”.", name=adjustment_name(effect.entered.adjustment))
    return " ".join([name, *account(effect.entered, effect.held_at, results, words)])


def _size(adjustment: Adjustment, words: Words) -> str:
    """Return a rise or a fall. For a series in percent, it says whether that is in points."""
    size = abs(adjustment.size)
    if adjustment.in_percent:
        said = words.all_digits(round(size, 4)) + "%"
        said = _("{percent} of its level", percent=said) if words.measure.percent else said
    elif words.measure.percent:
        said = _("{number} percentage points", number=words.all_digits(size))
    else:
        said = words.with_noun(words.exact(size))
        if adjustment.kind != "fading" and not words.measure.average:
            said = _("{amount} a {period}", amount=said, period=words.calendar.noun)
    if adjustment.size > 0:
        return _("A rise of {size}", size=said)
    return _("A fall of {size}", size=said)


def _chart(results: Results, total: Total, gap: float, step: float, words: Words) -> Bars:
    named = [(name, results.measure.added(each, total.periods)) for name, each in parts(results)]
    named = [pair for pair in named if pair[1]]
    sizes = words.adding_up([size for _name, size in named], step, gap)
    bars = [
        Bar(name, size, words.difference(size, step))
        for (name, _exact), size in zip(named, sizes, strict=True)
    ]
    bars.append(Bar(_("Whole change"), gap, words.difference(gap, step), is_sum=True))
    unit = _("Against the model alone, {span}", span=words.span_of(total.periods, short=True))
    how_to_read = _("The parts are rounded to add up to the whole change.")
    return Bars(words.change_label(unit), how_to_read, tuple(bars))
