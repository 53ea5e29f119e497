"""A project: one table, what its series share, and a setup for each series."""

from dataclasses import replace
from typing import Any, Self, TypeVar

import pandas as pd
from pydantic import Field, PositiveFloat, model_validator

from forecasting.catalogue import CATALOGUE, title_of
from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, Text, identifier, msg
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.publication import placeholder_warning
from forecasting.data.quantity import Quantity
from forecasting.data.samples import DEFAULT_SAMPLE, SAMPLES
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.origins import spread_out, usual_step
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.models.base import AnySpec, Spec
from forecasting.models.combination import Method
from forecasting.panel.joint import USUAL, Reconciliation
from forecasting.preparation.drivers.driver import Driver
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared, prepare
from forecasting.preparation.treated import Treated
from forecasting.preparation.treatment import UNTREATED, Treatment
from forecasting.project.briefing import Briefing
from forecasting.project.dataset import Dataset, SourceFile
from forecasting.project.series_setup import SeriesSetup, Span, merge_treatments, split_treatment
from forecasting.project.workbench import Workbench

GROUPING = identifier("SSA (your grouping)")  # the workbench's model, which follows every change
BASELINE = "snaive"
RECOMMENDED = "auto"
_LONGEST_AXIS = 45  # letters
_OWN_FIELDS = [name for name in SeriesSetup.model_fields if name not in ("series", "span")]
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


class Project(Frozen):
    """The data and every choice made about it. A page replaces it with a changed copy.

    The fields are what all series share. What is one series' own is in its `SeriesSetup`. `series`
    points to the open series: `y`, `treatment`, `model` and the other properties describe that
    one, `but` changes it, and `on` opens another.
    """

    data: Dataset
    series: str
    setups: tuple[SeriesSetup, ...] = ()  # by name; a series that nobody has touched has none
    span: Span
    origins: int | None = Field(None, ge=1, le=200)  # on Compare; None for the usual number
    step: int | None = Field(None, ge=1)
    shared_treatment: Treatment = UNTREATED  # see `split_treatment`
    draft: AnySpec = CATALOGUE["ssa-ets"].spec  # the model whose settings are being edited
    blend: CombinationDraft = CombinationDraft()
    candidates: tuple[Candidate, ...] = ()
    compared: tuple[str, ...] = ("ssa-elm", "auto")  # keys of `models`, besides the workbench's
    many_models: tuple[str, ...] = ("ssa-elm", "auto")  # keys of `models`
    many_series: tuple[str, ...] = ()  # empty for all
    market_model: str = RECOMMENDED  # a key of `models`; see `usual_model`
    market_level: int | None = Field(None, ge=0)  # among the total's breakdowns; None for the usual
    reconciliation: Reconciliation = USUAL
    scenarios: tuple[Scenario, ...] = ()
    briefing: Briefing = Briefing()
    reading: tuple[tuple[str, str | int], ...] = ()  # overrides of the file reader's guesses

    @model_validator(mode="after")
    def _check_span(self) -> Self:
        if self.series not in self.data.names:
            raise InputError("The data has no series {series!r}.", series=self.series)
        start, end = self._span.start or self.data.first, self._span.end or self.data.index[-1]
        try:
            count = self.observed.count()
        except (ValueError, OverflowError):
            raise InputError(
                "{start} to {end} is not a span of this data.", start=start, end=end
            ) from None
        if count < 3:
            raise InputError(
                "{series} has {count} values from {start} to {end}, too few to work with. Choose "
                "a longer span or another series.",
                series=self.series,
                count=count,
                start=start,
                end=end,
            )
        Plan.at_end(self.observed, max(self.test_length, self.hidden or 0))
        return self

    @classmethod
    def of(cls, data: Dataset, series: str | None = None) -> Self:
        """Return a new project, open on one series: by default, the total or the largest."""
        series = series or data.main_series
        return cls.build(
            data=data,
            series=series,
            span=Span.default_for(data.series(series)),
            shared_treatment=Treatment(find_shocks=True, find_holidays=True),
        )

    @classmethod
    def of_sample(cls, name: str = DEFAULT_SAMPLE, span: tuple[str, str] | None = None) -> Self:
        about = SAMPLES[name]
        project = cls.of(Dataset.of_sample(name))
        start, end = span or about.span or (project.start, project.end)
        return project.but(start=start, end=end, title=about.title)

    def but(self, **changes: Any) -> Self:
        """Return a validated copy with some settings changed.

        Args:
            changes: Fields of the project, of the open series' `SeriesSetup` or of its `Span`. A
                `treatment` is the whole one: its shared part reaches every series.
        """
        span = {name: changes.pop(name) for name in Span.model_fields if name in changes}
        own = {name: changes.pop(name) for name in _OWN_FIELDS if name in changes}
        fields = dict(self) | changes
        if not (span or own):
            return self.build(**fields)
        # The new data may suit only the new span, so nothing is checked until both are in.
        unchecked = self.model_construct(**fields)
        if span:
            holder = own if unchecked.setup.span else fields
            holder["span"] = unchecked._changed_span(span)
        if "treatment" in own:
            whole = Treatment.build(**dict(own["treatment"]))
            fields["shared_treatment"], own["treatment"] = split_treatment(whole)
        if "model" in own and own["model"] == unchecked.usual_model(unchecked.series):
            own["model"] = ""
        fields["setups"] = unchecked._setups_with(unchecked.setup.but(**own))
        return self.build(**fields)

    def on(self, series: str, **changes: Any) -> Self:
        """Return the project with another series open.

        A total or an Other that the table lacks becomes a column of it. A series that has too few
        values in the project's span gets a span of its own.

        Args:
            series: A column of the table, or a series that its hierarchy makes.
            changes: Fields of the project to change at the same time, such as `data`.
        """
        data = changes.get("data", self.data).with_made(series)
        fields: dict[str, Any] = dict(self) | changes | {"data": data, "series": series}
        try:
            return self.build(**fields)
        except InputError:
            unchecked = self.model_construct(**fields)
            setup = unchecked.setup.but(span=Span.default_for(data.series(series)))
            return self.build(**(fields | {"setups": unchecked._setups_with(setup)}))

    def with_setup(self, setup: SeriesSetup) -> Self:
        """Return the project with a changed setup for any series, open or not."""
        return self.but(setups=self._setups_with(setup))

    def setup_of(self, series: str) -> SeriesSetup:
        stored = (setup for setup in self.setups if setup.series == series)
        return next(stored, None) or self._default_setup(series)

    def treatment_of(self, series: str) -> Treatment:
        """Return a series' whole treatment: the shared part and its own."""
        return merge_treatments(self.shared_treatment, self.setup_of(series).treatment)

    def model_of(self, series: str) -> str:
        """Return the key, in `models`, of the model that forecasts a series."""
        return self.setup_of(series).model or self.usual_model(series)

    def usual_model(self, series: str) -> str:
        """Return the model of a series that has none of its own.

        That is the recommended one for a grand total, and `market_model` for any other series.
        """
        if self.market_model == RECOMMENDED or self.market_model not in self.models:
            return RECOMMENDED
        hierarchy = self.data.hierarchy
        is_grand_total = series in hierarchy.parts and hierarchy.whole_above(series) is None
        return RECOMMENDED if is_grand_total else self.market_model

    def spec_of(self, series: str) -> Spec:
        """Return the model that forecasts a series, with that series' treatment."""
        key = self.model_of(series)
        if key == GROUPING:
            return self.on(series).spec(key)
        return self.with_drivers(self.named_spec(key, self.treatment_of(series)), key, series)

    def drivers_of(self, series: str) -> tuple[Driver, ...]:
        """Return the drivers chosen for a series, but for any that the table no longer has."""
        return tuple(each for each in self.setup_of(series).drivers if each.name in self.data.names)

    def with_drivers(self, spec: Spec, key: str, series: str) -> Spec:
        """Return the model under `key` with a series' drivers.

        Seasonal naive gets none, and a model that names drivers of its own keeps just those.
        """
        drivers = self.drivers_of(series)
        is_open = drivers and key != BASELINE and not spec.driver_names
        return spec.with_drivers(drivers) if is_open else spec

    def _default_setup(self, series: str) -> SeriesSetup:
        return SeriesSetup(series=series, title=self.data.title_of(series))

    def _setups_with(self, setup: SeriesSetup) -> list[SeriesSetup]:
        setups = [each for each in self.setups if each.series != setup.series]
        if setup != self._default_setup(setup.series):
            setups.append(setup)
        return sorted(setups, key=lambda each: each.series)

    def _changed_span(self, changes: dict[str, Any]) -> Span:
        """An end that is moved to the open series' own end follows each series' from then on."""
        span, whole = self._span, self.data.span(self.series, "", "").index
        own_ends = {"start": str(whole.min()), "end": str(whole.max())}
        for name, own_end in own_ends.items():
            if changes.get(name) == own_end != getattr(span, name):
                changes = changes | {name: ""}
        return span.but(**changes)

    @property
    def setup(self) -> SeriesSetup:
        return self.setup_of(self.series)

    @property
    def other_setups(self) -> list[SeriesSetup]:
        return [setup for setup in self.setups if setup.series != self.series]

    @property
    def treatment(self) -> Treatment:
        return self.treatment_of(self.series)

    @property
    def workbench(self) -> Workbench:
        return self.setup.workbench

    @property
    def model(self) -> str:
        return self.model_of(self.series)

    @property
    def _span(self) -> Span:
        return self.setup.span or self.span

    @property
    def start(self) -> str:
        return self._span.start or str(self.y.index[0])

    @property
    def end(self) -> str:
        return self._span.end or str(self.y.index[-1])

    @property
    def test_length(self) -> int:
        return self._span.test_length

    @property
    def hidden(self) -> int | None:
        return self._span.hidden

    @property
    def y(self) -> pd.Series:
        """The open series over its span, with NaN for gaps."""
        span = self._span
        return self.data.span(self.series, span.start, span.end)

    @property
    def observed(self) -> pd.Series:
        """`y` up to any estimates from the rest of its table: all that a forecast is scored on."""
        first = self.data.usable_hierarchy.estimated_from.get(self.series)
        return self.y if first is None else self.y.loc[: first - 1]

    @property
    def unpublished(self) -> Message | None:
        """The warning that `y` ends before the placeholders in its column, if it does.

        The hierarchy has its own for a total and its parts.
        """
        if self._span.end or self.series in self.data.usable_hierarchy.names:
            return None
        return placeholder_warning(self.data.series(self.series))

    @property
    def horizon(self) -> int:
        """How many periods are forecast. By default, months and quarters run to a year's end."""
        if self.briefing.horizon:
            return self.briefing.horizon
        usual = self.calendar.horizon
        if self.calendar.unit not in ("month", "quarter"):
            return usual
        last = self.y.index[-1] + usual
        return usual + sum((last + step).year == last.year for step in range(1, usual))

    @property
    def calendar(self) -> Calendar:
        return calendar_of(self.data.index)

    @property
    def quantity(self) -> Quantity:
        """What the chosen series measures."""
        return self.data.quantity(self.series)

    @property
    def file(self) -> SourceFile:
        """The file that the open series came from."""
        return self.data.file_of(self.series, self.briefing.first_file)

    @property
    def unit(self) -> str:
        """What to write on an axis."""
        return self.quantity.unit or (self.series if len(self.series) <= _LONGEST_AXIS else "")

    @property
    def driver_table(self) -> pd.DataFrame | None:
        """The columns that any of this project's models takes as the open series' drivers."""
        kept = (name for each in self.candidates for name in each.spec.driver_names)
        return self.data.drivers(self.series, [*(each.name for each in self.setup.drivers), *kept])

    def drivers_for(self, spec: Spec) -> pd.DataFrame | None:
        """Return the table of a model's drivers for the open series, or None if it has none."""
        return self.data.drivers(self.series, spec.driver_names)

    @property
    def plan(self) -> Plan:
        """The backtest of Compare: the test span, and earlier origins outside any shock."""
        last = Plan.at_end(self.observed, self.test_length, drivers=self.driver_table)
        return spread_out(last, self.treatment, self.origins, self.step, keep_last=True)

    @property
    def spacing(self) -> int:
        """The periods between Compare's origins."""
        return self.step or usual_step(self.test_length)

    @property
    def train(self) -> pd.Series:
        """The data before the test span: all that may be seen while choosing."""
        return self.observed.iloc[: -max(self.test_length, self.hidden or 0)]

    @property
    def rehearsal(self) -> Plan:
        """The backtest by which models are tried while choosing. It never sees the test span."""
        train = self.train
        horizon = min(self.test_length, max(1, len(train) // 4))
        last = Plan.at_end(train, horizon, drivers=self.driver_table)
        return spread_out(last, self.treatment, None, None, keep_last=False)

    def rehearsed(self, spec: Spec, on_fit: OnFit = lambda: None) -> Rehearsal:
        """Return a model's rehearsal, the one score that any page gives it while it is chosen."""
        plan = replace(self.rehearsal, drivers=self.drivers_for(spec))
        return Rehearsal.of(plan, self.anchored(spec), on_fit)

    def treated(self, y: pd.Series) -> Treated:
        """Some span of the series as every model gets it, before any scale."""
        return prepare(History.of(y), self.treatment).treated

    def prepared(self, spec: Spec) -> Prepared:
        """Return the training data as a model sees it."""
        return spec.but(treatment=self.treatment).prepare(History.of(self.train))

    @property
    def models(self) -> dict[str, Text]:
        """The key and the title of every model on offer: the user's own, then the catalogue's."""
        grouping = msg("{model} (your grouping)", model=title_of(self.workbench.spec))
        own = {GROUPING: grouping} | {each.name: each.name for each in self.candidates}
        return own | {key: entry.title for key, entry in CATALOGUE.items()}

    def spec(self, key: str) -> Spec:
        """Return the model under a key of `models`, with this project's treatment."""
        if key == GROUPING:
            return self.with_drivers(self.anchored(self.workbench.spec), key, self.series)
        return self.with_drivers(self.named_spec(key, self.treatment), key, self.series)

    def named_spec(self, key: str, treatment: Treatment) -> Spec:
        """Return a kept or built-in model with a given treatment."""
        if key == BASELINE:
            return CATALOGUE[key].spec  # last year's published values, shocks and all
        kept = {candidate.name: candidate.spec for candidate in self.candidates}
        if key not in kept and key not in CATALOGUE:
            raise InputError(
                "The model {key!r} is no longer in this project. Choose another.", key=key
            )
        return (kept[key] if key in kept else CATALOGUE[key].spec).but(treatment=treatment)

    def anchored(self, spec: Model) -> Model:
        """Return `spec` with this project's treatment, and its groups tied to the training span."""
        return spec.but(treatment=self.treatment).anchored(self.train)

    def editing(self, bench: Workbench) -> Self:
        """Return the project with another workbench, noting how much of the series was in view."""
        if bench.spec == self.workbench.spec:
            return self.but(workbench=bench)
        seen = "" if bench.is_untouched else self._in_view(bench.seen)
        return self.but(workbench=bench.but(seen=seen))

    def seen_by(self, key: str) -> pd.Period | None:
        """Return the last period in view when a model was chosen, or None if nobody chose it."""
        seen = {each.name: each.seen for each in self.candidates} | {GROUPING: self.workbench.seen}
        return pd.Period(seen[key], self.data.freq) if seen.get(key) else None

    def origins_in_view(self, key: str, plan: Plan) -> int:
        """Return how many origins forecast a period that was seen when a model was chosen."""
        seen = self.seen_by(key)
        return 0 if seen is None else int((plan.origins < seen).sum())

    def showing_whole(self, shows: bool) -> Self:
        """Return the project with Decompose on the whole series, or back on the training data.

        What it has shown counts as in view for every later choice of a model.
        """
        shown_to = str(self.y.index[-1])
        return self.but(workbench=self.workbench.but(shows_whole=shows, shown_to=shown_to))

    def _in_view(self, earlier: str) -> str:
        bench = self.workbench
        last = (self.y if bench.shows_whole else self.train).index[-1]
        before = (pd.Period(text, last.freq) for text in (earlier, bench.shown_to) if text)
        return str(max([last, *before]))

    def keeping(self, name: str, spec: Spec) -> Self:
        """Return the project with a model kept as a candidate, which replaces any of its name."""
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

    def without(self, name: str) -> Self:
        """Return the project with a candidate removed. Series that used it get the usual model."""
        project = self
        for setup in self.setups:
            if setup.model == name:
                project = project.with_setup(setup.but(model=""))
        return project.but(
            candidates=[candidate for candidate in self.candidates if candidate.name != name],
            compared=[key for key in self.compared if key != name],
            market_model=RECOMMENDED if self.market_model == name else self.market_model,
        )
