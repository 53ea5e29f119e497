"""Every model is a frozen specification, a `Spec`, whose `fit` returns a separate result."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, PlainSerializer

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.core.messages import N_, Message, Text, msg
from forecasting.data.limits import is_sparse
from forecasting.data.series import Array, checked_series, future_index, on_calendar
from forecasting.data.shocks.shock import Shock
from forecasting.models.estimates import Estimates
from forecasting.models.seasonality import lacks_seasons
from forecasting.preparation.bounds import Bounds
from forecasting.preparation.calendar.effects import CalendarEffects
from forecasting.preparation.drivers.driver import Driver, known_at
from forecasting.preparation.drivers.effect import effects_table
from forecasting.preparation.drivers.effects import DriverEffects
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.history import History
from forecasting.preparation.pipeline import Prepared, prepare
from forecasting.preparation.scale import Transform
from forecasting.preparation.step import Step
from forecasting.preparation.treated import Treated
from forecasting.preparation.treatment import Treatment

MAX_HORIZON = 10_000
RUNAWAY = "runaway"  # the code of a warning that a partner's forecast was not used
_KINDS: dict[str, type["Spec"]] = {}


@dataclass(frozen=True)
class Fit:
    """The result of fitting a method to a `History`, on the scale of that history."""

    predict: Callable[[int], Array]  # horizon to forecasts
    fitted: Array  # one in-sample value per period; NaN where the method has none
    chosen: Mapping[str, Any] = field(default_factory=dict)  # by field name, where one overrides it
    notes: tuple[Message, ...] = ()  # what was done
    warnings: tuple[Message, ...] = ()  # reasons to distrust the result
    parts: Mapping[Text, "Fit"] = field(default_factory=dict)  # the groups or members inside
    detail: Any = None  # the method's own diagnostics
    estimates: Estimates | None = None  # for a method whose specification can carry them
    # These are set by `Spec.fit_part`.
    spec: "Spec | None" = None
    preparation: Prepared | None = None  # the parts are on its scale
    inner: "Fit | None" = None  # the fit of the model that `spec` only stands for, if it does

    def as_asked(self) -> Self:
        """Return this fit, or raise `InputError` if SSA replaced a partner that ran away.

        Such a fit is not the model that was asked for, so it must not be scored or combined.
        """
        if away := next((each for each in self.warnings if each.code == RUNAWAY), None):
            reason = msg("The partner's forecast runs away. Choose another partner.")
            raise InputError(replace(reason, part=away.part))
        return self

    @property
    def prepared(self) -> Prepared:
        assert self.preparation is not None
        return self.preparation

    @property
    def resolved(self) -> "Spec":
        """The model with every automatic choice written out."""
        assert self.spec is not None
        method = self.inner.resolved if self.inner else self.spec._written_out(self)
        return method.but(transform=self.prepared.transform, treatment=self.prepared.treatment)

    def through(self, back: Callable[[Array, int], Array], length: int) -> Self:
        """Return this fit with its preparation undone by `back`, over `length` periods."""
        return replace(
            self,
            predict=lambda horizon: back(self.predict(horizon), 0),
            fitted=padded(back(self.fitted, -len(self.fitted)), length),
        )

    def holding(self, parts: Mapping[Text, "Fit"]) -> Self:
        """Return this fit with its parts, and with their notes and warnings under their names."""
        notes = (note.within(name) for name, fit in parts.items() for note in fit.notes)
        warnings = (each.within(name) for name, fit in parts.items() for each in fit.warnings)
        return replace(
            self, notes=(*self.notes, *notes), warnings=(*self.warnings, *warnings), parts=parts
        )

    def everything(self) -> Iterator["Fit"]:
        """Yield this fit and every one inside it, at any depth."""
        yield self
        for part in self.parts.values():
            yield from part.everything()


def padded(values: Array, length: int) -> Array:
    """Return in-sample values with NaN put before them, up to `length` periods."""
    return np.concatenate([np.full(length - len(values), np.nan), values])


class Spec(Frozen):
    """A model with its settings. It also serves as a cache key, a saved form and a page's form.

    A method subclasses this, names its `kind` and `title`, declares its settings as fields with a
    title and a description (None meaning "choose for me"), and implements `_fit`.
    """

    kind: ClassVar[str]  # stored in project files: never rename one
    title: ClassVar[str]
    releases_gil: ClassVar[bool] = False  # whether several fits gain from threads

    transform: Literal["auto", "none", "log", "sqrt"] = Field(
        "auto",
        title=N_("Scale"),
        description=N_(
            "Logs suit a series whose swings grow with its level. Square roots are milder."
        ),
    )
    treatment: Treatment = Treatment()

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        if "kind" in vars(cls):
            _KINDS[cls.kind] = cls

    def fit(
        self,
        y: pd.Series,
        drivers: pd.DataFrame | None = None,
        scenario: pd.DataFrame | None = None,
    ) -> "Fitted":
        """Fit the model to `y`, which is left untouched.

        Args:
            y: Values on a regular calendar, with NaN for gaps.
            drivers: A table with the columns that the model names as its drivers. Rows past `y`
                are known future values, unless the table shows that `y` itself was cut short.
            scenario: Future values of the drivers. Any that are not given are forecast.
        """
        y = checked_series(y)
        history = self._history(y, drivers, scenario)
        fit = self.fit_part(history)
        if (drivers is not None or scenario is not None) and not self.driver_names:
            note = msg(
                "{model} does not use drivers that its treatment does not name.",
                model=msg(self.title),
            )
            fit = replace(fit, notes=(*fit.notes, note))
        elif history.scenario is not None:
            ahead = history.scenario.loc[y.index[-1] + 1 :].filter(self.driver_names)
            if not ahead.count().any():
                warning = msg("The scenario sets none of the model's drivers after the last value.")
                fit = replace(fit, warnings=(*fit.warnings, warning))
        if lacks_seasons(fit.prepared.treated.series.to_numpy(), history.season, fit.predict):
            warning = msg(
                "The series has strong seasons, but the forecast has almost none. Choose a model "
                "or a grouping that has them.",
                code="no-seasons",
            )
            fit = replace(fit, warnings=(*fit.warnings, warning))
        return Fitted(self, y, fit)

    def fit_part(self, history: History) -> Fit:
        """Prepare a history, fit it, and undo the preparation. Hybrids fit partners so."""
        prepared = self.prepare(history)
        fit = self._fit(prepared.history)
        scale = {} if prepared.transform == "none" else {"transform": prepared.transform}
        return replace(
            fit.through(prepared.back, len(history)),
            chosen={**fit.chosen, **scale},
            notes=(*prepared.notes, *fit.notes),
            warnings=(*prepared.warnings, *fit.warnings),
            spec=self,
            preparation=prepared,
            inner=fit if fit.spec else None,
        )

    def prepare(self, history: History) -> Prepared:
        """Return the history as this model's method sees it: treated, and on its scale."""
        paths = None
        if names := tuple(driver.name for driver in self.treatment.drivers):
            # The drivers are forecast by a model, whose module imports this one.
            from forecasting.models.drivers.forecasters import by_recommended

            paths = DriverPaths.of(history, names, by_recommended)
        return prepare(history, self._treatment, self._transform, paths)

    def anchored(self, y: pd.Series, drivers: pd.DataFrame | None = None) -> Self:
        """Return this model with its component numbers tied to what they are in `y`.

        The same groups can then be found on other spans, where the numbers differ.
        """
        return self.anchored_part(self._history(checked_series(y), drivers))

    def anchored_part(self, history: History) -> Self:
        """Return this model anchored to a history, as `anchored` does for a series."""
        if not any(held._has_numbers for held in self.everything()):
            return self
        return self._anchored(self.prepare(history).history)

    def everything(self) -> Iterator["Spec"]:
        """Yield this model and every one that it holds, at any depth."""
        yield self
        for _, value in self:
            for held in value if isinstance(value, tuple) else (value,):
                if isinstance(held, Spec):
                    yield from held.everything()

    @property
    def driver_names(self) -> tuple[str, ...]:
        """The drivers that this model uses, or any model inside it."""
        names = (name for held in self.everything() for name in getattr(held, "drivers", ()))
        return tuple(dict.fromkeys((*names, *(driver.name for driver in self._treated_drivers))))

    def with_drivers(self, drivers: Sequence[Driver | str]) -> Self:
        """Return this model with other drivers."""
        return self.but(treatment=self.treatment.but(drivers=drivers))

    def drivers_at(self, origin: pd.Period, table: pd.DataFrame | None) -> pd.DataFrame | None:
        """Return what was known of a table of drivers at an origin, if this model has any."""
        if table is None or not self.driver_names:
            return None
        return known_at(origin, table, self._treated_drivers)

    def without_hindsight(self, y: pd.Series, table: pd.DataFrame | None) -> pd.DataFrame | None:
        """Return a table of drivers, cut back if it holds later values of `y` itself."""
        end = y.index[-1]
        if table is not None and table.loc[end + 1 :].filter([str(y.name)]).any(axis=None):
            return self.drivers_at(end, table)
        return table

    def unanchored(self) -> Self:
        """Return this model without stored eigenvectors, for use on a different series."""

        def freed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(freed, value))
            return value.unanchored() if isinstance(value, Spec) else value

        return self.build(**{name: freed(value) for name, value in self if name != "basis"})

    def seconds(self, length: int, season: int) -> float:
        """Estimate the time of one fit, well enough to warn before a long wait."""
        return 2e-5 * length

    @property
    def _treated_drivers(self) -> list[Driver]:
        return [driver for held in self.everything() for driver in held.treatment.drivers]

    def _history(
        self, y: pd.Series, drivers: pd.DataFrame | None, scenario: pd.DataFrame | None = None
    ) -> History:
        drivers = self.without_hindsight(y, on_calendar(drivers, y, "drivers"))
        return History.of(y, drivers, on_calendar(scenario, y, "scenario"))

    def _fit(self, history: History) -> Fit:
        """Fit the method to a prepared history."""
        raise NotImplementedError

    def _usual_scale(self, history: History) -> Transform:
        """Return the scale that ``transform="auto"`` gives a series with no negative value."""
        return "none"

    def _written_out(self, fit: Fit) -> "Spec":
        """Return this model with the choices of `fit` as its settings."""
        fields, chosen = type(self).model_fields, {**fit.chosen, "estimates": fit.estimates}
        return self.but(**{name: value for name, value in chosen.items() if name in fields})

    @property
    def _has_numbers(self) -> bool:
        """Whether the model refers to component numbers, which hold for one span only."""
        return False

    def _anchored(self, history: History) -> Self:
        return self

    @property
    def _treatment(self) -> Treatment:
        return self.treatment

    def _transform(self, history: History) -> Transform:
        if self.transform != "auto":
            return self.transform
        usable = history.values.min() >= 0 and history.values.max() > 0
        # Undoing a root or a log gives the typical value, which for sparse ones is near zero.
        usable = usable and not is_sparse(history.values)
        return self._usual_scale(history) if usable and history.has_ratios else "none"


@dataclass(frozen=True)
class Fitted:
    """A model fitted to one series."""

    spec: Spec
    y: pd.Series
    result: Fit

    def forecast(self, horizon: int) -> pd.Series:
        """Forecast the next `horizon` periods. An amount that was never negative stays so."""
        check_horizon(horizon)
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.array(self.result.predict(horizon), dtype=float)
        if not np.isfinite(values).all():
            raise InputError(
                "{model} grows without limit within {horizon} periods. "
                "Shorten the horizon or choose other settings.",
                model=msg(self.spec.title),
                horizon=horizon,
            )
        index = future_index(self.y.index, horizon)
        return pd.Series(self.bounded(values), index=index, name=self.y.name)

    def bounded(self, values: Array) -> Array:
        """Return future values held within the series' floor and cap."""
        values = np.maximum(values, 0.0) if self.is_never_negative else values
        return (self.prepared.step(Bounds) or Step()).back(values)

    @property
    def is_never_negative(self) -> bool:
        """Whether the series has a floor of zero, by its kind and by its values."""
        return bool(self.y.min() >= 0) and not self.prepared.given.is_signed

    @property
    def fitted(self) -> pd.Series:
        """The in-sample values, NaN where there are none. They understate forecast errors."""
        return pd.Series(self.result.fitted, index=self.y.index, name=self.y.name)

    @property
    def prepared(self) -> Prepared:
        return self.result.prepared

    @property
    def treated(self) -> Treated:
        return self.prepared.treated

    @property
    def shocks(self) -> tuple[Shock, ...]:
        """The shocks that this model, or any model inside it, dealt with."""
        each = (fit.prepared.treatment for fit in self.result.everything() if fit.preparation)
        return tuple(dict.fromkeys(shock for treatment in each for shock in treatment.shocks))

    @property
    def driver_steps(self) -> list[DriverEffects]:
        """The drivers' step of this model, and that of any model inside it."""
        fits = (fit for fit in self.result.everything() if fit.preparation)
        return [*filter(None, (fit.prepared.step(DriverEffects) for fit in fits))]

    @property
    def effects(self) -> pd.DataFrame:
        """A row for each driver of the treatment: effect, lower_95, upper_95, lag, clear.

        The effect is an elasticity where the last column, `elasticity`, says so. See
        docs/drivers.md for the other cases.
        """
        return effects_table(effect for step in self.driver_steps for effect in step.effects)

    @property
    def chosen(self) -> dict[str, Any]:
        """What the model chose: orders, harmonics, lags, nodes, members."""
        return dict(self.result.chosen)

    @property
    def resolved(self) -> Spec:
        """A specification with every automatic choice written out. It gives the same forecast."""
        return self.result.resolved

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the data and by the model, in plain sentences."""
        return tuple(map(str, self.result.notes))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to distrust the forecast."""
        return tuple(map(str, self.warnings_within(1)))

    def warnings_within(self, horizon: int) -> tuple[Message, ...]:
        """Return the fit's warnings, and one for each holiday whose dates end within `horizon`."""
        fits = (fit for fit in self.result.everything() if fit.preparation)
        steps = filter(None, (fit.prepared.step(CalendarEffects) for fit in fits))
        unknown = (warning for step in steps for warning in step.warnings_within(horizon))
        return (*self.result.warnings, *dict.fromkeys(unknown))


def check_horizon(horizon: int) -> None:
    """Refuse a horizon that is not a sensible whole number."""
    if not isinstance(horizon, int | np.integer) or not 1 <= horizon <= MAX_HORIZON:
        raise InputError(
            "horizon={horizon!r} must be a whole number from 1 to {most:,}.",
            horizon=horizon,
            most=MAX_HORIZON,
        )


def load_spec(saved: Any) -> Any:
    """Return the model in a saved dictionary, by its kind. Any other value is passed on."""
    if not isinstance(saved, dict):
        return saved
    kind = saved.get("kind")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError("There is no model of the kind {kind!r}.", kind=kind)
    return _KINDS[kind].build(**{name: value for name, value in saved.items() if name != "kind"})


def save_spec(spec: Spec) -> dict[str, Any]:
    """Return a model as JSON, with its kind."""
    return {"kind": spec.kind, **spec.model_dump(mode="json")}


# The type of a field that holds another model, of any kind.
AnySpec = Annotated[Spec, BeforeValidator(load_spec), PlainSerializer(save_spec)]
