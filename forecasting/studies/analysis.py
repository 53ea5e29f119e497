"""A whole study in reading order, with every table and figure numbered."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

from forecasting.briefing.naming import series_name, title_of
from forecasting.core.messages import Message, Text, joined, msg, named
from forecasting.data.frequency import calendar_of
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.studies.corrections import corrections_section
from forecasting.studies.data import data_sections
from forecasting.studies.experiment import Experiment
from forecasting.studies.methods import FittedPart
from forecasting.studies.results import forecast_section, result_sections, verdict
from forecasting.studies.working import (
    Item,
    MethodText,
    WorkingFigure,
    WorkingSection,
    WorkingTable,
)


class NumberedTable(NamedTuple):
    """A table with its number and its section. Those of the workbook alone are A1, A2 and so on."""

    number: str
    section: Text
    table: WorkingTable

    @property
    def title(self) -> Message:
        return msg("Table {number}. {caption}", number=self.number, caption=self.table.caption)


@dataclass(frozen=True, eq=False)
class Analysis:
    """The sections of a study. They are computed when they are first needed."""

    experiment: Experiment
    subject: Text  # what the series is of
    opening: Sequence[WorkingSection] = ()  # work that came before the fit, such as a search

    @classmethod
    def of_project(
        cls, project: Project, models: Mapping[Text, Spec], opening: Sequence[WorkingSection] = ()
    ) -> Self:
        """Return the study of a project's open series, with its split and its horizon.

        Args:
            project: The project.
            models: By name: the model to study, and then any rivals.
            opening: Any work that came before the fit.
        """
        names = [name for spec in models.values() for name in spec.driver_names]
        unit, drivers = (
            named(project.unit) or series_name(project),
            project.data.drivers(project.series, names),
        )
        experiment = Experiment.of(
            project.observed, models, project.test_length, project.horizon, unit, drivers
        )
        return cls(experiment, title_of(project), opening)

    @property
    def title(self) -> Message:
        return msg(
            "{subject!c}: forecasting with {model}",
            subject=self.subject,
            model=self.experiment.name,
        )

    @cached_property
    def chapters(self) -> dict[Message, list[WorkingSection]]:
        """The sections under each main heading. No two tables, and no two figures, share a key."""
        experiment, seen = self.experiment, Counter[tuple[type, str]]()
        whole = FittedPart(experiment.fitted.result, experiment.unit, experiment.plan.horizon)
        chapters = {
            msg("Data"): [*data_sections(experiment)],
            msg("The model"): [*self.opening, *whole.sections(), *self._remarks()],
            msg("Results"): [
                *result_sections(experiment),
                *corrections_section(experiment),
                forecast_section(experiment),
            ],
        }

        def distinct(item: Item) -> Item:
            if isinstance(item, Message):
                return item
            seen[type(item), item.key] += 1
            copy = seen[type(item), item.key]
            return item if copy == 1 else replace(item, key=f"{item.key}_{copy}")

        return {
            heading: [replace(each, items=tuple(map(distinct, each.items))) for each in sections]
            for heading, sections in chapters.items()
        }

    @property
    def sections(self) -> list[WorkingSection]:
        return [section for sections in self.chapters.values() for section in sections]

    @cached_property
    def tables(self) -> dict[str, NumberedTable]:
        """Every table, by its key."""
        counts, tables = Counter[str](), {}
        for section in self.sections:
            for table in section.tables:
                series = "" if table.printed_rows else "A"
                counts[series] += 1
                tables[table.key] = NumberedTable(f"{series}{counts[series]}", section.title, table)
        return tables

    @property
    def figures(self) -> list[WorkingFigure]:
        items = (item for section in self.sections for item in section.items)
        return [item for item in items if isinstance(item, WorkingFigure)]

    @property
    def methods(self) -> list[MethodText]:
        """The design, and the account of each method that was used, once."""
        used = (method for section in self.sections for method in section.methods)
        return [self._design(), *dict.fromkeys(used)]

    @property
    def summary(self) -> Message:
        experiment = self.experiment
        train, test = experiment.train.index, experiment.test.index
        said = msg(
            "{model} was fitted to the data from {first} to {last}, and forecast the following "
            "{span}.",
            model=experiment.name,
            first=train[0],
            last=train[-1],
            span=calendar_of(test).count(len(test)),
        )
        return joined([said, verdict(experiment)])

    def _design(self) -> MethodText:
        experiment = self.experiment
        split = msg(
            "The series was split in time. The first {train:,} values are the training data, and "
            "the last {test:,} are the test span. Every decomposition, scaling, estimate and "
            "automatic choice was made on the training data alone. The models are: {models}.",
            train=len(experiment.train),
            test=len(experiment.test),
            models=joined(experiment.models, "; "),
        )
        scoring = msg(
            "Each model was scored in three ways. In-sample scores compare its fitted values with "
            "the training data. For one-step scores it keeps the choices made on the training "
            "data, is estimated again after each new value, and forecasts the next. For "
            "multi-step scores it forecasts the whole test span at once."
        )
        return MethodText(msg("Design"), (split, scoring))

    def _remarks(self) -> Iterator[WorkingSection]:
        """Yield the fit's own notes and warnings, but for the notes of the data section."""
        fit = self.experiment.fitted.result
        remarks = [note for note in fit.notes if note not in fit.prepared.notes]
        remarks += [each.within(msg("Warning")) for each in fit.warnings]
        if remarks:
            yield WorkingSection(msg("Notes on the fit"), tuple(dict.fromkeys(remarks)))
