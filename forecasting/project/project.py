"""One whole project. Pages read it, and replace it with a changed copy."""

from typing import Self, TypeVar

import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from forecasting.catalogue import CATALOGUE
from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Text, identifier, named
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.quantity import Quantity
from forecasting.data.samples import DEFAULT_SAMPLE, SAMPLES
from forecasting.data.series import trimmed
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.origins import spread_out, usual_step
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.models.base import AnySpec, Spec
from forecasting.models.combination import Method
from forecasting.panel.joint import USUAL, Reconciliation
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared, prepare
from forecasting.preparation.treated import Treated
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.briefing import Briefing, Target
from forecasting.project.dataset import Dataset
from forecasting.project.issued import Issued, Review
from forecasting.project.workbench import Workbench

GROUPING = identifier("SSA (your grouping)")  # the workbench's model, which follows every change
BASELINE = "snaive"
_MAX_DRIVERS = 200
_LONGEST_AXIS = 45  # letters
Model = TypeVar("Model", bound=Spec)


class Candidate(Frozen):
    """A model that the user kept, under a name. It is fitted with the project's treatment."""

    name: str = Field(min_length=1, max_length=120)
    spec: AnySpec
    seen: str = ""  # the last period that was in view when it was chosen


class CombinationDraft(Frozen):
    """A combination that the user is putting together: keys of `Project.models`, with weights."""

    members: tuple[tuple[str, PositiveFloat], ...] = (("ssa", 1), ("theta", 1), ("sarima", 1))
    method: Method = "mean"


class Scenario(Frozen):
    """Future values of some drivers."""

    name: str
    drivers: Dataset


class SeriesWork(Frozen):
    """What the user did to one series of the table, before turning to another."""

    series: str
    workbench: Workbench = Workbench()
    treatment: Treatment = Treatment()  # only what belongs to this series, such as its outliers
    model: str = ""  # the briefing's, if the series is a total or a part
    title: str = ""
    target: Target | None = None


class Project(Frozen):
    """The data and every choice made about it."""

    data: Dataset
    series: str
    start: str
    end: str
    test_length: int = Field(ge=1)
    origins: int | None = Field(None, ge=1, le=200)  # on Compare; None for the usual number
    step: int | None = Field(None, ge=1)
    hidden: int | None = Field(None, ge=1)  # periods kept out of view, if more than the test's
    treatment: Treatment = Treatment()
    workbench: Workbench = Workbench()
    draft: AnySpec = CATALOGUE["ssa-ets"].spec  # the model whose settings are being edited
    blend: CombinationDraft = CombinationDraft()
    candidates: tuple[Candidate, ...] = ()
    compared: tuple[str, ...] = ("ssa-elm", "auto")  # keys of `models`, besides the workbench's
    many_models: tuple[str, ...] = ("ssa-elm", "auto")  # keys of `models`
    many_series: tuple[str, ...] = ()  # empty for all
    market_model: str = "auto"  # a key of `models`, for each market that has none of its own
    market_level: int | None = Field(None, ge=0)  # among the total's breakdowns; None for the usual
    reconciliation: Reconciliation = USUAL
    work: tuple[SeriesWork, ...] = ()  # on the other series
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
        Plan.at_end(self.y, max(self.test_length, self.hidden or 0))
        return self

    @classmethod
    def of(cls, data: Dataset, series: str | None = None) -> Self:
        """A new project of the whole span of one series: by default, the total or the largest."""
        y = trimmed(data.series(series or data.main_series))
        if y.empty:
            raise InputError("{name} has no values. Choose another series.", name=y.name)
        return cls.build(
            data=data,
            series=y.name,
            start=str(y.index[0]),
            end=str(y.index[-1]),
            test_length=max(1, min(calendar_of(y.index).horizon, y.count() // 4)),
            treatment=Treatment(find_shocks=True, find_holidays=True),
            briefing=Briefing(title=data.title_of(y.name)),
        )

    @classmethod
    def of_sample(cls, name: str = DEFAULT_SAMPLE, span: tuple[str, str] | None = None) -> Self:
        about = SAMPLES[name]
        project = cls.of(Dataset.of_sample(name))
        start, end = span or about.span or (project.start, project.end)
        briefing = Briefing(title=about.title)
        return project.but(start=start, end=end, briefing=briefing)

    @property
    def y(self) -> pd.Series:
        """The chosen series over the chosen span, with NaN for gaps."""
        return self.data.span(self.series, self.start, self.end)

    @property
    def calendar(self) -> Calendar:
        return calendar_of(self.data.index)

    @property
    def quantity(self) -> Quantity:
        """What the chosen series measures."""
        return self.data.quantity(self.series)

    @property
    def unit(self) -> str:
        """What to write on an axis."""
        return self.quantity.unit or (self.series if len(self.series) <= _LONGEST_AXIS else "")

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
        """The backtest of Compare: the test span, and earlier origins outside any shock."""
        last = Plan.at_end(self.y, self.test_length, drivers=self.drivers)
        return spread_out(last, self.treatment, self.origins, self.step, keep_last=True)

    @property
    def spacing(self) -> int:
        """The periods between Compare's origins."""
        return self.step or usual_step(self.test_length)

    @property
    def train(self) -> pd.Series:
        """The data before the test span: all that may be seen while choosing."""
        return self.y.iloc[: -max(self.test_length, self.hidden or 0)]

    @property
    def rehearsal(self) -> Plan:
        """The backtest by which models are tried while choosing. It never sees the test span."""
        train = self.train
        horizon = min(self.test_length, max(1, len(train) // 4))
        last = Plan.at_end(train, horizon, drivers=self.drivers)
        return spread_out(last, self.treatment, None, None, keep_last=False)

    def rehearsed(self, spec: Spec, on_fit: OnFit = lambda: None) -> Rehearsal:
        """The one score that any page gives a model while it is being chosen."""
        return Rehearsal.of(self.rehearsal, self.anchored(spec), on_fit)

    def treated(self, y: pd.Series) -> Treated:
        """Some span of the series as every model gets it, before any scale."""
        return prepare(History.of(y), self.treatment).treated

    def prepared(self, spec: Spec) -> Prepared:
        """The training data as a model sees it."""
        return spec.but(treatment=self.treatment).prepare(History.of(self.train))

    @property
    def models(self) -> dict[str, Text]:
        """The key and the title of every model on offer: the user's own, then the catalogue's."""
        own = {GROUPING: named(GROUPING)} | {each.name: each.name for each in self.candidates}
        return own | {key: entry.title for key, entry in CATALOGUE.items()}

    def spec(self, key: str) -> Spec:
        """The model under a key of `models`, with this project's treatment."""
        if key == GROUPING:
            return self.anchored(self.workbench.spec)
        if key == BASELINE:
            return CATALOGUE[key].spec  # last year's published values, shocks and all
        kept = {candidate.name: candidate.spec for candidate in self.candidates}
        if key not in kept and key not in CATALOGUE:
            raise InputError(
                "The model {key!r} is no longer in this project. Choose another.", key=key
            )
        return (kept[key] if key in kept else CATALOGUE[key].spec).but(treatment=self.treatment)

    def anchored(self, spec: Model) -> Model:
        """`spec` with this project's treatment, and its groups tied to the training span."""
        return spec.but(treatment=self.treatment).anchored(self.train)

    def editing(self, bench: Workbench) -> Self:
        """With another workbench, remembering how much of the series was in view."""
        if bench.spec == self.workbench.spec:
            return self.but(workbench=bench)
        seen = "" if bench.is_untouched else self._in_view(bench.seen)
        return self.but(workbench=bench.but(seen=seen))

    def seen_by(self, key: str) -> pd.Period | None:
        """The last period that was in view when a model was chosen. None if nobody chose it."""
        seen = {each.name: each.seen for each in self.candidates} | {GROUPING: self.workbench.seen}
        return pd.Period(seen[key], self.data.freq) if seen.get(key) else None

    def origins_in_view(self, key: str, plan: Plan) -> int:
        """How many of the first origins forecast a period that was seen when a model was chosen."""
        seen = self.seen_by(key)
        return 0 if seen is None else int((plan.origins < seen).sum())

    def _in_view(self, earlier: str) -> str:
        last = self.train.index[-1]
        return str(max(last, pd.Period(earlier, last.freq)) if earlier else last)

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
        kept[name] = Candidate.build(
            name=name,
            spec=self.anchored(spec).but(treatment=UNTREATED),
            seen=self._in_view(self.workbench.seen),
        )
        return self.but(
            candidates=tuple(kept.values()), compared=tuple(dict.fromkeys((*self.compared, name)))
        )

    def with_series(self, series: str) -> Self:
        """The project turned to another series of the table, with the default grouping."""
        fresh = self.of(self.data, series)
        same_span = dict(self) | {"series": series, "workbench": fresh.workbench}
        if series != self.series:
            same_span["briefing"] = self.briefing.but(title=fresh.briefing.title)
        try:
            return self.build(**same_span)
        except InputError:
            span = {
                name: getattr(fresh, name) for name in ("start", "end", "test_length", "hidden")
            }
            return self.build(**(same_span | span))

    def without(self, name: str) -> Self:
        """With a candidate removed from everywhere."""
        briefing = self.briefing.but(model="auto") if self.briefing.model == name else self.briefing
        return self.but(
            candidates=[candidate for candidate in self.candidates if candidate.name != name],
            compared=[key for key in self.compared if key != name],
            briefing=briefing,
            market_model="auto" if self.market_model == name else self.market_model,
            work=[each.but(model="") if each.model == name else each for each in self.work],
        )
