"""What adding a file to a project would change, worked out before anything does."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, listed, msg, named, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import describe_spans, runs_of
from forecasting.data.reading.limits import check_table
from forecasting.data.repairs import Repair, needed_repair
from forecasting.project.dataset import Dataset
from forecasting.project.indicators import indicators_of
from forecasting.project.new_data.incoming import Incoming
from forecasting.project.new_data.matching import matches
from forecasting.project.new_data.merging import comparable, continues_table, merged, summed_like
from forecasting.project.new_data.plausibility import differs
from forecasting.project.new_data.questions import Question, next_question
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class Addition:
    """A file that is about to be added to a project, with the user's answers so far."""

    project: Project
    incoming: Incoming
    answered: tuple[tuple[Question, str], ...]  # each with the key of its answer
    question: Question | None  # the file cannot be added until this is answered
    repair: Repair | None  # what was done to the file's values to make them like the project's

    @classmethod
    def of(
        cls, project: Project, file: Dataset, answers: Sequence[str] = (), column: str | None = None
    ) -> Self:
        """Set a file against a project. One that can never be added raises `InputError`.

        Args:
            answers: Keys of `Question.answers`. Each question takes the first that it offers.
            column: The column that continues the open series, whatever its name.
        """
        _check_fit(project, file)
        data, file = comparable(project.data, file)
        incoming = Incoming(data, file, matches(data.table, file.table))
        check_table(len(incoming.index), len(data.columns))
        series = _open_series(project, data)
        if column is not None:
            if column not in file.names or series is None:
                raise InputError("This file has no series {column!r}.", column=column)
            incoming = incoming.paired(column, series)
        if repair := _repair_of_file(incoming, series):
            incoming = replace(incoming, file=file.edited(repair.applied_to))
        unused, answered = list(answers), []
        while question := next_question(incoming, series, _in_use(project)):
            key = next((key for key in unused if key in question.answers), None)
            if key is None:
                break
            unused.remove(key)
            answered.append((question, key))
            incoming = question.answers[key].outcome()
        return cls(project, incoming, tuple(answered), question, repair)

    @property
    def continues_project(self) -> bool:
        """Whether the file is more of the same table, as against only new series."""
        return bool(self.incoming.pairs)

    @cached_property
    def after(self) -> Project:
        """The project on the new table. Its span runs on to the file's last value."""
        if self.question:
            raise InputError(self.question.reason)
        project, old = self.project, self.project.data
        data = summed_like(merged(self.incoming), old)
        if old.own_total and old.totals is None and not self.continues_project:
            old = old.with_totals(old.hierarchy.stated)  # or the total would take in anything
        data = data.with_choices_of(old)
        if project.series not in data.names:
            raise InputError(
                "With this file, {series} can no longer be worked out from its parts. Switch to "
                "another series, and add the file again.",
                series=project.series,
            )
        if continues_table(self.incoming):
            data = data.but(name=self.incoming.file.name)
        span = {"start": project.start, "end": project.end} | self._span(data)
        after = project.but(data=data, title=project.setup.title, **span)
        if data.table.equals(project.data.table) and after.y.equals(project.y):
            raise InputError(
                "The project already has every value of this file: it has nothing new."
            )
        return after

    @cached_property
    def changes(self) -> pd.DataFrame:
        """Columns series, period, before and after: the revised values, and then the new ones."""
        new = self.after.data.table
        old = self.project.data.table.reindex_like(new)
        rows, columns = np.nonzero(differs(old, new).to_numpy())
        changes = pd.DataFrame(
            {
                "series": new.columns[columns],
                "period": new.index[rows],
                "before": old.to_numpy()[rows, columns],
                "after": new.to_numpy()[rows, columns],
            }
        )
        is_other = changes["series"] != self.project.series
        return changes.iloc[np.lexsort((-rows, columns, is_other, changes["before"].isna()))]

    @property
    def summary(self) -> list[Message]:
        """What will change, in a few sentences."""
        return [*self._periods(), *self._revisions(), *self._series(), *self._conversions()]

    def _span(self, data: Dataset) -> dict[str, str]:
        """Earlier periods come into the span only if they are all that the file brings."""
        project, incoming = self.project, self.incoming
        y, known = project.y, data.span(project.series, "", "").dropna().index
        series = _open_series(project, incoming.data)
        given = incoming.new if series is None else incoming.new.filter([series])
        known = known[known.isin(given.index[given.notna().any(axis=1)])]
        if known.empty:
            return {}
        if known[-1] > y.index[-1]:
            return {"end": str(known[-1])}
        began = project.data.series(project.series).first_valid_index()
        return {"start": str(known[0])} if known[0] < y.index[0] == began else {}

    def _periods(self) -> Iterator[Message]:
        project, changes, before = self.project, self.changes, self.project.data.names
        added = changes[changes["before"].isna() & changes["series"].isin(before)]
        index = self.after.data.index
        if len(added):
            is_added = pd.Series(index.isin(added["period"]), index)
            yield msg(
                "New {periods}: {spans}.",
                periods=project.calendar.nouns,
                spans=describe_spans(runs_of(is_added)),
            )
        y = self.after.y
        if (is_gap := y.isna() & ~y.index.isin(project.y.index)).any():
            spans = describe_spans(runs_of(is_gap))
            yield msg("{series} will have no value for {spans}.", series=y.name, spans=spans)
        if y.index[-1] != project.y.index[-1] and y.index[-1] not in set(added["period"]):
            yield msg("The span in use will run to {last}.", last=y.index[-1])
        if len(added) and added["period"].max() > project.data.index[-1]:
            latest = project.data.table.iloc[-1].dropna().index
            if behind := list(latest.difference(added["series"], sort=False)):
                yield msg("No new value for: {names}.", names=listed(behind))

    def _revisions(self) -> Iterator[Message]:
        revised = self.changes.dropna(subset="before")
        if revised.empty:
            yield msg("No value is revised.")
            return
        own = revised[revised["series"] == revised["series"].iloc[0]]
        largest = own.loc[(own["after"] - own["before"]).abs().idxmax()]
        yield nmsg(
            "{count:,} value is revised: {series} for {period}, from {before:,.10g} to "
            "{after:,.10g}.",
            "{count:,} values are revised, such as {series} for {period}, from {before:,.10g} to "
            "{after:,.10g}.",
            len(revised),
            **largest,
        )

    def _series(self) -> Iterator[Message]:
        before = set(self.project.data.names)
        if added := [name for name in self.after.data.names if name not in before]:
            yield msg("New series: {names}.", names=listed(added))
        renamed = [
            msg("{column} continues {series}", column=column, series=series)
            for column, series in self.incoming.pairs.items()
            if column != series
        ]
        if renamed:
            yield msg("{pairs}.", pairs=listed(renamed, most=2))

    def _conversions(self) -> Iterator[Message]:
        incoming = self.incoming
        if self.repair:
            yield msg("{problem} That is put right in this file.", problem=self.repair.problem)
        factors = {incoming.units[name]: it for name, it in incoming.conversions.items() if it}
        for (given, wanted), factor in factors.items():
            if factor != 1 and wanted:
                yield msg("Converted from {given} to {wanted}.", given=given, wanted=named(wanted))
            elif factor != 1:
                yield msg("Multiplied by {factor:,.0f}, from {given}.", factor=factor, given=given)


def _repair_of_file(incoming: Incoming, series: str | None) -> Repair | None:
    """Return a repair that the file needs, if that gives the values that the project has."""
    if series not in incoming.written or not (repair := needed_repair(incoming.written[series])):
        return None
    tables = incoming.written, repair.applied_to(incoming.written)
    before, after = (np.isclose(table[series], incoming.old[series]).sum() for table in tables)
    return repair if after > before else None


def _check_fit(project: Project, file: Dataset) -> None:
    if file.index.dtype != project.data.index.dtype:
        given, wanted = calendar_of(file.index).adjective, project.calendar.adjective
        if given == wanted:
            raise InputError(
                "This file has its {periods} ending on other days than the project.",
                periods=project.calendar.nouns,
            )
        raise InputError(
            "This file is {given} and the project is {wanted}.", given=given, wanted=wanted
        )
    if not file.table.notna().any(axis=None):
        raise InputError("This file has no values.")


def _open_series(project: Project, data: Dataset) -> str | None:
    """Return the open series' name, if `data` holds it and it is not a computed sum."""
    is_given = data.sums == project.data.sums and project.series in data.names
    return project.series if is_given else None


def _in_use(project: Project) -> set[str]:
    drivers = (name for each in project.candidates for name in each.spec.driver_names)
    chosen = (driver.name for each in project.setups for driver in each.drivers)
    return {*indicators_of(project), *drivers, *chosen, *(each.series for each in project.setups)}
