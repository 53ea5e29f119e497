"""One whole project. Pages read it, and replace it with a changed copy."""

from typing import Self

import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from forecasting.catalogue import CATALOGUE
from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Text, identifier, named
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.samples import DEFAULT_SAMPLE, SAMPLES
from forecasting.data.series import trimmed
from forecasting.evaluation.plan import Plan
from forecasting.models.base import AnySpec, Spec
from forecasting.models.combination import Method
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import prepare
from forecasting.preparation.scale import Transform
from forecasting.preparation.treatment import Treated, Treatment
from forecasting.project.briefing import Briefing
from forecasting.project.dataset import Dataset
from forecasting.project.issued import Issued, Review
from forecasting.project.workbench import Workbench

GROUPING = identifier(
    "SSA (your grouping)"
)  # the workbench as plain SSA, which follows every change
_MAX_DRIVERS = 200


class Candidate(Frozen):
    """A model that the user kept, under a name. It is fitted with the project's treatment."""

    name: str = Field(min_length=1, max_length=120)
    spec: AnySpec


class CombinationDraft(Frozen):
    """A combination that the user is putting together: keys of `Project.models`, with weights."""

    members: tuple[tuple[str, PositiveFloat], ...] = (("ets", 1), ("ssa-elm", 1), ("snaive", 1))
    method: Method = "median"


class Scenario(Frozen):
    """Future values of some drivers."""

    name: str
    drivers: Dataset


class Project(Frozen):
    """The data and every choice made about it."""

    data: Dataset
    series: str
    start: str
    end: str
    test_length: int = Field(ge=1)
    origins: int = Field(1, ge=1, le=200)
    step: int = Field(1, ge=1)
    treatment: Treatment = Treatment()
    workbench: Workbench = Workbench()
    draft: AnySpec = CATALOGUE["ssa-ets"].spec  # the model whose settings are being edited
    blend: CombinationDraft = CombinationDraft()
    candidates: tuple[Candidate, ...] = ()
    compared: tuple[str, ...] = (GROUPING, "ssa-elm", "auto")  # keys of `models`
    many_models: tuple[str, ...] = ("ssa-elm", "auto")  # keys of `models`
    many_series: tuple[str, ...] = ()  # empty for all
    scenarios: tuple[Scenario, ...] = ()
    briefing: Briefing = Briefing()
    reading: tuple[tuple[str, str | int], ...] = ()  # overrides of the file reader's guesses
    issued: Issued | None = None
    review: Review | None = None

    @model_validator(mode="after")
    def _check_span(self) -> Self:
        if self.series not in self.data.names:
            raise InputError("The data has no series {series!r}.", series=self.series)
        try:
            count = self.y.count()
        except (ValueError, OverflowError):
            raise InputError(
                "{start} to {end} is not a span of this data.", start=self.start, end=self.end
            ) from None
        if count < 3:
            raise InputError(
                "{series} has {count} values from {start} to {end}, too few to work with. Choose "
                "a longer span or another series.",
                series=self.series,
                count=count,
                start=self.start,
                end=self.end,
            )
        Plan.at_end(self.y, self.test_length, self.origins, self.step)
        return self

    @classmethod
    def of(cls, data: Dataset, series: str | None = None) -> Self:
        """A new project of the whole span of one series: by default, the first that is usable."""
        usable = (name for name in data.names if data.series(name).count() >= 3)
        y = trimmed(data.series(series or next(usable, data.names[0])))
        if y.empty:
            raise InputError("{name} has no values. Choose another series.", name=y.name)
        return cls.build(
            data=data,
            series=y.name,
            start=str(y.index[0]),
            end=str(y.index[-1]),
            test_length=max(1, min(calendar_of(y.index).horizon, y.count() // 4)),
        )

    @classmethod
    def of_sample(cls, name: str = DEFAULT_SAMPLE) -> Self:
        about = SAMPLES[name]
        project = cls.of(Dataset.of_sample(name))
        start, end = about.span or (project.start, project.end)
        briefing = Briefing(title=str(about.title), unit=str(about.unit))
        return project.but(start=start, end=end, briefing=briefing)

    @property
    def y(self) -> pd.Series:
        """The chosen series over the chosen span, with NaN for gaps."""
        first, last = (pd.Period(text, self.data.freq) for text in (self.start, self.end))
        return trimmed(self.data.series(self.series).loc[first:last])

    @property
    def calendar(self) -> Calendar:
        return calendar_of(self.data.index)

    @property
    def unit(self) -> str:
        """What to write on an axis."""
        return self.briefing.unit or self.series

    @property
    def drivers(self) -> pd.DataFrame | None:
        """The table's other columns, from which a model may pick its drivers."""
        if not 1 < len(self.data.columns) <= _MAX_DRIVERS:
            return None
        return self.data.table.drop(columns=self.series)

    def drivers_for(self, spec: Spec) -> pd.DataFrame | None:
        return self.drivers if spec.driver_names else None

    @property
    def plan(self) -> Plan:
        return Plan.at_end(self.y, self.test_length, self.origins, self.step, self.drivers)

    @property
    def train(self) -> pd.Series:
        """The data before the first test period: all that may be seen while choosing."""
        return self.y.iloc[: -self.test_length - (self.origins - 1) * self.step]

    @property
    def rehearsal(self) -> Plan:
        """The backtest by which models are tried while choosing. It never sees the test span."""
        train = self.train
        return Plan.at_end(
            train, min(self.test_length, max(1, len(train) // 4)), drivers=self.drivers
        )

    def treated(self, y: pd.Series) -> Treated:
        """Some span of the series as every model gets it, before any scale."""
        return prepare(History.of(y), self.treatment).treated

    @property
    def history(self) -> History:
        """The training data as the workbench's model sees it."""
        scale: Transform = "log" if self.workbench.logs else "none"
        return prepare(History.of(self.train), self.treatment, lambda _: scale).history

    @property
    def models(self) -> dict[str, Text]:
        """The key and the title of every model on offer: the user's own, then the catalogue's."""
        own = {GROUPING: named(GROUPING)} | {each.name: each.name for each in self.candidates}
        return own | {key: entry.title for key, entry in CATALOGUE.items()}

    def spec(self, key: str) -> Spec:
        """The model under a key of `models`, with this project's treatment."""
        if key == GROUPING:
            return self.anchored(self.workbench.resolved(self.history).plain().spec())
        kept = {candidate.name: candidate.spec for candidate in self.candidates}
        if key not in kept and key not in CATALOGUE:
            raise InputError(
                "The model {key!r} is no longer in this project. Choose another.", key=key
            )
        return (kept[key] if key in kept else CATALOGUE[key].spec).but(treatment=self.treatment)

    def anchored(self, spec: Spec) -> Spec:
        """`spec` with this project's treatment, and its groups tied to the training span."""
        return spec.but(treatment=self.treatment).anchored(self.train)

    def keeping(self, name: str, spec: Spec) -> Self:
        """With a model kept as a candidate and added to the comparison. A namesake is replaced."""
        name = name.strip()
        if not name:
            raise InputError("Give the candidate a name.")
        if name == GROUPING or any(name in (key, entry.name) for key, entry in CATALOGUE.items()):
            raise InputError(
                "{name} is the name of a built-in model. Choose another name.", name=name
            )
        kept = {candidate.name: candidate for candidate in self.candidates}
        kept[name] = Candidate.build(name=name, spec=self.anchored(spec).but(treatment=Treatment()))
        return self.but(
            candidates=tuple(kept.values()), compared=tuple(dict.fromkeys((*self.compared, name)))
        )

    def with_series(self, series: str) -> Self:
        """The project turned to another series of the table, with the default grouping."""
        fresh = self.of(self.data, series)
        same_span = dict(self) | {"series": series, "workbench": fresh.workbench}
        if series != self.series:
            same_span["briefing"] = self.briefing.but(title="", unit="")
        try:
            return self.build(**same_span)
        except InputError:
            span = {
                name: getattr(fresh, name) for name in ("start", "end", "test_length", "origins")
            }
            return self.build(**(same_span | span))

    def without(self, name: str) -> Self:
        """With a candidate removed from everywhere."""
        briefing = self.briefing.but(model="auto") if self.briefing.model == name else self.briefing
        return self.but(
            candidates=[candidate for candidate in self.candidates if candidate.name != name],
            compared=[key for key in self.compared if key != name],
            briefing=briefing,
        )
