"""A fitted model or a part of one, and the way from it to its method's working."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import singledispatch

import pandas as pd

from forecasting.core.messages import Text, joined, msg
from forecasting.data.series import future_index
from forecasting.models.base import Fit, Spec
from forecasting.models.choices import choices_of, show_value
from forecasting.preparation.history import History
from forecasting.studies.working import MODEL, WorkingSection, WorkingTable, by_period, by_row

PART, SCALE = msg("Part"), msg("Scale")


@dataclass(frozen=True)
class FittedPart:
    """The fit of a whole model, or of a group, a member or a partner inside one."""

    fit: Fit
    given_unit: Text  # of the values that it was given
    horizon: int  # the length of the test

    @property
    def history(self) -> History:
        """The values as its method saw them."""
        return self.fit.prepared.history

    @property
    def unit(self) -> Text:
        """The unit of `history`, and of the fits inside it."""
        return self.fit.prepared.unit(self.given_unit)

    @property
    def scale(self) -> Text:
        return show_value(self.fit.prepared.transform)

    def inside(self, name: Text) -> "FittedPart":
        return FittedPart(self.fit.parts[name], self.unit, self.horizon)

    def forecasts_inside(self) -> pd.DataFrame:
        """Return the forecast of the test span by each fit inside this one."""
        paths = {name: fit.predict(self.horizon) for name, fit in self.fit.parts.items()}
        return by_period(dict(paths), future_index(self.history.index, self.horizon))

    def sections(self) -> list[WorkingSection]:
        """Return the working of its method. That of a hybrid is its parts', in order."""
        if self.fit.inner:
            return FittedPart(self.fit.inner, self.unit, self.horizon).sections()
        assert self.fit.spec is not None
        return list(sections_of(self.fit.spec, self))


@singledispatch
def sections_of(spec: Spec, part: FittedPart) -> Iterator[WorkingSection]:
    """Yield a method's working. One that has registered none gives only what it chose."""
    yield choices_section(spec, part)


def choices_section(spec: Spec, part: FittedPart) -> WorkingSection:
    """Return the working of a fit that kept nothing but its choices."""
    rows: list[dict[Text, object]] = [
        {MODEL: name, msg("Settings"): choices} for name, choices in choices_of(part.fit)
    ]
    if not rows:
        return WorkingSection(msg(spec.title), (msg("There was nothing to estimate."),))
    lead = msg("The model was fitted with these settings.")
    table = WorkingTable("settings", msg("Settings"), by_row(rows), lead)
    return WorkingSection(msg(spec.title), (table,))


def choices_in(fit: Fit) -> Text:
    """Return what a fit chose, in one text: a combination's members, or else every setting."""
    if "weights" in fit.chosen:
        return joined(fit.parts, ", ")
    parts = list(choices_of(fit))
    if len(parts) == 1:
        return parts[0][1]
    return joined((joined(each, " – ") for each in parts), ". ")


def under(name: Text, sections: list[WorkingSection]) -> list[WorkingSection]:
    """Return some sections with the name of their part before their titles."""
    return [
        replace(
            each, title=name if str(each.title) in str(name) else joined([name, each.title], ": ")
        )
        for each in sections
    ]


def side_by_side(parts: Mapping[Text, FittedPart]) -> Iterator[WorkingSection]:
    """Yield the working of a hybrid's partners. Those of one method share their tables."""
    alike: dict[tuple[object, ...], dict[Text, list[WorkingSection]]] = defaultdict(dict)
    for name, part in parts.items():
        sections = part.sections()
        alike[(sections[0].title,) if len(sections) == 1 else (name, None)][name] = sections
    for by_name in alike.values():
        if len(by_name) == 1:
            yield from under(*by_name.popitem())
        else:
            yield _merged({name: sections[0] for name, sections in by_name.items()})


def _merged(sections: Mapping[Text, WorkingSection]) -> WorkingSection:
    """Stack the like tables of some sections. Their figures and remarks are left out."""
    by_key: dict[str, dict[Text, WorkingTable]] = defaultdict(dict)
    for name, section in sections.items():
        for table in section.tables:
            by_key[table.key][name] = table
    stacked = []
    for tables in by_key.values():
        first = next(iter(tables.values()))
        frame = pd.concat({name: table.frame for name, table in tables.items()}, names=[PART])
        note = first.note if all(each.note == first.note for each in tables.values()) else ""
        is_shared = all(each.lead == first.lead for each in tables.values())
        lead = first.lead if is_shared else msg("Each group has a model of its own.")
        stacked.append(replace(first, frame=frame, lead=lead, note=note, has_unlike_rows=True))
    title = msg("{method} for each group", method=next(iter(sections.values())).title)
    methods = dict.fromkeys(method for each in sections.values() for method in each.methods)
    return WorkingSection(title, tuple(stacked), tuple(methods))
