"""Which markets make up the headline, and which drive its change."""

from collections.abc import Sequence

import numpy as np

from forecasting.briefing.content import Bar, Bars, Section, Table
from forecasting.briefing.markets import Market, Markets
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.text.comparisons import base_of
from forecasting.briefing.text.parts import change_caption, figure_of, parts_of_change
from forecasting.briefing.text.summary import summary
from forecasting.briefing.text.warnings import without_advice
from forecasting.briefing.totals import Total
from forecasting.briefing.words import NOTHING, Words
from forecasting.i18n import _, ngettext, say

_MOST_NAMED, _MOST_SAID, _MOST_WARNINGS = 7, 3, 2


def section(results: Results, words: Words) -> Section | None:
    """Return the section "From where?", or None if the series is not a total."""
    question, found = _("From where?"), results.markets
    if results.markets_failure:
        said = _(
            "The forecast could not be split into its parts. {reason}",
            reason=results.markets_failure,
        )
        return Section("markets", question, _("The parts have no forecast"), (said,))
    if found is None or not found.markets:
        return None
    total, largest = results.headline, found.markets[0]
    facts = {"market": _name(largest), "share": _shares(found.markets, words)[0]}
    biggest = _("{market} is the largest, with {share} of the total", **facts)
    paragraphs = [
        ngettext(
            "The {count:,} part adds up to the forecast for {span}.",
            "The {count:,} parts add up to the forecast for {span}.",
            len(found.markets),
            span=words.span_of(total.periods),
        )
    ]
    heading, chart = biggest, contribution_chart(found, total, words)
    if chart:
        *parts, whole = chart.bars
        # A total that rises is explained by what rises, though something else may fall by more.
        along = (bar for bar in parts[:_MOST_NAMED] if bar.value * whole.value > 0)
        first, base = next(along, parts[0]), base_of(total, words)
        if first.value > 0:
            heading = _(
                "Against {base}, the largest rise comes from {market}: {size}",
                market=first.name,
                base=base,
                size=first.figure,
            )
        elif first.value < 0:
            heading = _(
                "Against {base}, the largest fall comes from {market}: {size}",
                market=first.name,
                base=base,
                size=first.figure,
            )
        if first.value:
            paragraphs[0] += f" {biggest}."
        if new := [it for it in found.movers[:_MOST_NAMED] if it.base == 0 and it.value > 0]:
            paragraphs[0] += " " + _(
                "All of {markets} counts as a rise, for lack of figures for {base}.",
                markets=[_name(market) for market in new],
                base=base,
            )
    if own := [market for market in found.markets if market.has_own_model]:
        paragraphs.append(" ".join(map(_own_model, own[:_MOST_SAID])))
    # Where the total itself ends in a shock, the first page has said so for all its markets.
    told = {"ends-in-shock"} & {each.code for each in results.outlook.warnings}
    warnings = [each for each in found.reader_warnings if each.code not in told]
    paragraphs += map(without_advice, warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        paragraphs.append(_("The workbook has further warnings on the parts."))
    return Section(
        "markets",
        question,
        heading,
        tuple(paragraphs),
        (chart or share_chart(found, words),),
        _table(results, found.markets, words),
        summary=summary(*paragraphs),
    )


def in_a_sentence(results: Results, words: Words) -> str:
    """Return the headline's change by market in one sentence, or "" if there are no markets."""
    chart = results.markets and contribution_chart(results.markets, results.headline, words)
    if not chart:
        return ""
    *parts, whole = chart.bars
    said = [f"{bar.name} {bar.figure}" for bar in parts[:_MOST_SAID]]
    if rest := parts[_MOST_SAID:]:
        amount = sum(bar.value for bar in rest)
        said.append(
            _("the others together {size}", size=figure_of(amount, results.headline, words))
        )
    return _(
        "By part of the total, the same change ({change}) is made of: {parts}.",
        change=whole.figure,
        parts="; ".join(said),
    )


def _own_model(market: Market) -> str:
    return _("{market} has a model of its own, {model}.", market=_name(market), model=market.model)


def _model_alone(market: Market, words: Words) -> str:
    return f"{_name(market)} {words.rounded(market.model_value)}"


def _name(market: Market) -> str:
    return readable(say(market.title))


def contribution_chart(markets: Markets, total: Total, words: Words) -> Bars | None:
    """Return the total's change by market: the largest movers, the others as one, and the whole.

    There is none without an earlier year to compare with.
    """
    if not np.isfinite(total.base):
        return None
    sizes = [
        (m, m.contribution * total.base / 100 if total.base > 0 else m.change)
        for m in markets.markets
    ]
    sizes = sorted((pair for pair in sizes if np.isfinite(pair[1])), key=lambda pair: -abs(pair[1]))
    if not sizes:
        return None
    shown = len(sizes) if len(markets.markets) <= _MOST_NAMED + 1 else _MOST_NAMED
    parts = [(_name(market), size) for market, size in sizes[:shown]]
    if others := len(markets.markets) - len(parts):
        parts.append(
            (_others(others), total.value - total.base - sum(size for name, size in parts))
        )
    how_to_read = _("The parts are rounded to add up to the whole change.")
    bars = parts_of_change(parts, total, words)
    return Bars(change_caption(total, words), how_to_read, tuple(bars))


def share_chart(markets: Markets, words: Words) -> Bars:
    """Return the largest markets' shares of the total, with all the others as one."""
    shares, figures = [market.share for market in markets.markets], _shares(markets.markets, words)
    names = list(map(_name, markets.markets))
    if len(figures) < len(names):
        names[_MOST_NAMED:] = [_others(len(names) - _MOST_NAMED)]
        shares[_MOST_NAMED:] = [sum(shares[_MOST_NAMED:])]
    return Bars(_("Share of the forecast total"), "", tuple(map(Bar, names, shares, figures)))


def _others(count: int) -> str:
    return ngettext("{count:,} other", "{count:,} others", count)


def _shares(markets: Sequence[Market], words: Words) -> list[str]:
    """Return the share of each market that has a row, and then of the others together."""
    shares = [market.share for market in markets]
    if len(shares) > _MOST_NAMED + 1:
        shares = [*shares[:_MOST_NAMED], sum(shares[_MOST_NAMED:])]
    return [
        words.percent(share)
        for share in (words.adding_up(shares, 0.1) if np.isfinite(shares).all() else shares)
    ]


def _table(results: Results, markets: Sequence[Market], words: Words) -> Table:
    total, change = results.headline, words.measure.change
    level, shares = results.level_in_2019(total), _shares(markets, words)
    shown = markets if len(shares) == len(markets) else markets[:_MOST_NAMED]
    figures = [(_name(m), m.value, m.base, m.in_2019) for m in shown]
    if rest := markets[len(shown) :]:
        smaller = ngettext("{count:,} smaller one", "{count:,} smaller ones", len(rest))
        value, base, then = np.sum([(m.value, m.base, m.in_2019) for m in rest], axis=0)
        figures.append((smaller, value, base, then))
    amounts = words.column([each[1] for each in figures])
    rows = [
        (name, amount, share, words.change(change(value, base)), words.change(change(value, then)))
        for (name, value, base, then), amount, share in zip(figures, amounts, shares, strict=True)
    ]
    on_2019 = NOTHING if level is None else words.change(change(total.value, level))
    footer = (
        _("Total"),
        words.total(total),
        words.percent(100),
        words.change(total.change),
        on_2019,
    )
    header = (_("Part of the total"), _("Forecast"), _("Share"), _("On the year"), _("On 2019"))
    width = len(header) if any(row[-1] != NOTHING for row in rows) else len(header) - 1
    note = _("The shares are rounded to add up. The workbook has every part, with its range.")
    if any(NOTHING in row[:width] for row in (*rows, footer)):
        note += " " + _("A dash means that one of the two years has no figure, or next to nothing.")
    others = results.project.data.hierarchy.others
    adjusted = [market for market in markets if np.isfinite(market.model_value)]
    adjusted.sort(key=lambda market: -abs(market.value - market.model_value))
    if own := [_model_alone(market, words) for market in adjusted[:_MOST_SAID]]:
        note += " " + _("By the model alone: {figures}.", figures="; ".join(own))
    if any(market.name in others for market in shown):
        note += " " + _("Other is what the file's own parts leave of their total.")
    return Table(header[:width], tuple(row[:width] for row in rows), footer[:width], note)
