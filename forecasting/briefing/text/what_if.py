"""What the user's assumptions would do to the forecast."""

from collections.abc import Iterator

from forecasting.briefing import plots
from forecasting.briefing.alternatives import Alternative
from forecasting.briefing.content import Section, Table
from forecasting.briefing.naming import readable
from forecasting.briefing.results import Results
from forecasting.briefing.rounding import distinguishing_step
from forecasting.briefing.text import adjustments
from forecasting.briefing.text.outlook import spend_of, year_name
from forecasting.briefing.text.summary import summary
from forecasting.briefing.text.warnings import for_reader
from forecasting.briefing.totals import Total
from forecasting.briefing.words import NOTHING, Words
from forecasting.i18n import _, say

_MOST_SPANS = 3


def section(results: Results, words: Words) -> Section | None:
    """Return the section "What if?", or None if there is no what-if or scenario."""
    if not results.alternatives:
        return None
    said = [" ".join(_account(other, results, words)) for other in results.alternatives]
    if any(other.what_if is None for other in results.alternatives):
        drivers = [readable(name) for name in results.outlook.fitted.spec.driver_names]
        said.append(
            _(
                "A scenario sets the future of the model's drivers ({drivers}). The main forecast "
                "uses their known values, and then lets them follow their own past.",
                drivers=drivers,
            )
        )
    effects = [
        (other, *pair) for other in results.alternatives for pair in _effects(other, results)
    ]
    if not effects:
        return Section(
            "what-if", _("What if?"), _("No assumption applies to this forecast"), tuple(said)
        )
    other, main, total = max(effects, key=lambda each: abs(each[2].value - each[1].value))
    facts = {
        "name": other.name,
        "span": words.span_of(main.periods),
        "size": words.size(total.value - main.value, False),
    }
    if total.value < main.value:
        heading = _("Under the assumption “{name}”, {span} would be {size} lower", **facts)
    elif total.value > main.value:
        heading = _("Under the assumption “{name}”, {span} would be {size} higher", **facts)
    else:
        heading = _("No assumption moves the forecast")
    if total.value != main.value:  # the heading's assumption comes first
        account = said.pop(results.alternatives.index(other))
        said.insert(0, f"{_outcome(main, total, results, words)} {account}")
    charts = (plots.alternatives(results, words),)
    return Section(
        "what-if",
        _("What if?"),
        heading,
        tuple(said),
        charts,
        _table(results, effects, words),
        summary=summary(*said),
    )


def _outcome(main: Total, total: Total, results: Results, words: Words) -> str:
    """Return what a span would come to under an assumption, and the target's chance with it."""
    step = distinguishing_step(words.step_of(main), main.value, total.value)
    said = _(
        "That makes {amount}, instead of {main}.",
        amount=words.rounded(total.value, step),
        main=words.rounded(main.value, step),
    )
    if target := results.target_for(main):
        chance, before = (words.chance(each.chance_of(target)) for each in (total, main))
        if chance != before:
            said += " " + _(
                "The target's chance goes from {before} to {chance}.", before=before, chance=chance
            )
    return said


def _effects(other: Alternative, results: Results) -> Iterator[tuple[Total, Total]]:
    """Return each span that an assumption affects, without the assumption and with it."""
    if other.timeline is None:
        return
    touched, timeline = other.ahead(results.timeline), results.timeline
    if not results.headline.year and touched[-1] <= timeline.ahead.periods[-1]:
        yield timeline.ahead, other.timeline.ahead
        return
    for year in sorted(set(touched.year) & set(timeline.years))[:_MOST_SPANS]:
        yield timeline.years[year], other.timeline.years[year]


def _account(other: Alternative, results: Results, words: Words) -> Iterator[str]:
    yield _("Assumption “{name}”.", name=other.name)
    if other.failure:
        yield _("It could not be computed. {reason}", reason=other.failure)
        return
    if other.what_if:
        yield from adjustments.account(other.what_if, other.held_at, results, words)
    elif other.timeline is None:
        yield _(
            "It covers {span}, which is outside this forecast, so it is not used. Give it "
            "new dates.",
            span=words.span_of(other.periods),
        )
    elif len(touched := other.ahead(results.timeline)) < len(results.outlook.mean):
        yield _("It sets values for {span} only.", span=words.span_of(touched))
    yield from filter(None, map(for_reader, other.warnings))


def _table(
    results: Results, effects: list[tuple[Alternative, Total, Total]], words: Words
) -> Table:
    target, aimed, spend = (
        results.project.setup.target,
        results.targeted,
        spend_of(results, words),
    )
    mains = sorted({main for other, main, total in effects}, key=lambda main: main.periods[0])
    has_target = any(main is aimed for main in mains)

    def row(name: str, main: Total, total: Total) -> tuple[str, ...]:
        gap, cells = (
            total.value - main.value,
            [name if len(mains) == 1 else f"{name}, {year_name(main, words)}"],
        )
        cells += [
            words.rounded(total.value, words.step_of(main)),
            NOTHING if total is main else words.difference(gap),
        ]
        if words.measure.relative:
            cells.append(
                NOTHING
                if total is main
                else words.change(words.measure.change(total.value, main.value))
            )
        if spend:
            lost = gap * spend.amount * words.parsed.scale
            cells.append(
                NOTHING if total is main else words.of_money(spend.currency).difference(lost)
            )
        if has_target:
            cells.append(
                words.chance(total.chance_of(target)) if target and main is aimed else NOTHING
            )
        return tuple(cells)

    rows = []
    for main in mains:
        rows.append(row(_("Main forecast"), main, main))
        rows += [row(say(other.name), main, total) for other, its, total in effects if its is main]
    header = [year_name(mains[0], words) if len(mains) == 1 else _("Assumption")]
    header += [
        _("Average") if words.measure.average else _("Total"),
        words.change_label(_("Effect")),
    ]
    header += [_("Effect (%)")] if words.measure.relative else []
    header += [_("Effect on receipts")] if spend else []
    header += [_("Chance of the target")] if has_target else []
    return Table(tuple(header), tuple(rows))
