"""The working of a combination: each member's, and then their forecasts side by side."""

from collections.abc import Iterator
from dataclasses import replace

from forecasting.briefing.content import Equation
from forecasting.catalogue import title_of
from forecasting.core.messages import Message, Text, msg
from forecasting.models.combination import Combination
from forecasting.studies import sources
from forecasting.studies.methods.part import FittedPart, choices_in, sections_of, under
from forecasting.studies.working import (
    LONG_TABLE,
    MODEL,
    Item,
    MethodText,
    WorkingSection,
    WorkingTable,
    by_row,
    in_unit,
)

_MOST_PRINTED = 3  # members whose working the document shows; more would fill fifty pages

_RULES = {
    "mean": msg("In each period, the forecast is the weighted mean of the members' forecasts."),
    "median": msg("In each period, the forecast is the median of the members' forecasts."),
    "trimmed": msg(
        "In each period, the highest and the lowest of three or more forecasts are dropped, and "
        "the others are averaged."
    ),
}


@sections_of.register
def _combination(spec: Combination, part: FittedPart) -> Iterator[WorkingSection]:
    members = {name: part.inside(name) for name in part.fit.parts}
    is_printed = len(members) <= _MOST_PRINTED
    for name, member in members.items():
        for section in under(name, member.sections()):
            yield replace(section, items=tuple(_of_member(name, section, is_printed)))
    weights = part.fit.chosen["weights"]
    rows: list[dict[Text, object]] = [
        {
            msg("Member"): name,
            MODEL: title_of(member.fit.resolved),
            msg("Settings"): choices_in(member.fit),
            msg("Weight (%)"): 100 * weights[str(name)],
        }
        for name, member in members.items()
    ]
    forecasts = part.forecasts_inside()
    forecasts[msg("Combination")] = part.fit.prepared.forward(part.fit.predict(part.horizon))
    text = MethodText(
        msg("Combining forecasts"),
        (
            msg("Each of M members is fitted by itself, and gets a weight w in each period."),
            Equation(r"\hat{y}_t = \sum_{i=1}^{M}{w_{i,t} \hat{y}_{i,t}}"),
            _RULES[spec.method],
        ),
        (sources.BATES,),
    )
    tables = [
        WorkingTable(
            "members",
            msg("The members of the combination"),
            by_row(rows),
            msg("The model combines the forecasts of its members."),
            msg(
                "A weight is a mean over the first periods forecast. The workbook has each "
                "member's working."
            ),
            LONG_TABLE,
        ),
        WorkingTable(
            "member_forecasts",
            msg("Each member's forecast of the test span"),
            forecasts,
            _RULES[spec.method],
            in_unit(part.unit),
            LONG_TABLE,
        ),
    ]
    yield WorkingSection(msg("Combination"), tuple(tables), (text,))


def _of_member(name: Text, section: WorkingSection, is_printed: bool) -> Iterator[Item]:
    """Yield a member's items under keys of its own, or only its tables, for the workbook."""
    if is_printed:
        for item in section.items:
            yield item if isinstance(item, Message) else replace(item, key=f"{name}: {item.key}")
    else:
        for table in section.tables:
            yield replace(table, key=f"{name}: {table.key}", printed_rows=0)
