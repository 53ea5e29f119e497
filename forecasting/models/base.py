"""The contract of every model: a frozen specification, whose `fit` gives a separate result."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd
from pydantic import BeforeValidator, Field, PlainSerializer

from forecasting.core.errors import InputError
from forecasting.core.frozen import Frozen
from forecasting.data.series import Array, checked_series, future_index
from forecasting.preparation.history import History
from forecasting.preparation.scale import SCALES, Transform
from forecasting.preparation.treatment import Treated, Treatment

MAX_HORIZON = 10_000
_KINDS: dict[str, type["Spec"]] = {}


@dataclass(frozen=True)
class Fit:
    """What a method learnt from a `History`, on the scale of that history."""

    predict: Callable[[int], Array]  # horizon to forecasts
    fitted: Array  # one in-sample value per period; NaN where the method has none
    chosen: Mapping[str, Any] = field(default_factory=dict)  # by field name, where one overrides it
    notes: tuple[Any, ...] = ()  # what was done, in plain sentences
    warnings: tuple[Any, ...] = ()  # reasons to distrust the result
    parts: Mapping[str, "Fit"] = field(default_factory=dict)  # the groups or members inside
    detail: Any = None  # the method's own diagnostics


class Spec(Frozen):
    """A model with its settings. It is also the cache key, the saved form and a page's form.

    A method subclasses this, names its `kind` and `title`, declares its settings as fields with a
    title and a description (None meaning "choose for me"), and implements `_fit`.
    """

    kind: ClassVar[str]  # stored in project files: never rename one
    title: ClassVar[str]
    releases_gil: ClassVar[bool] = False  # whether several fits gain from threads

    transform: Literal["auto", "none", "log", "sqrt"] = Field(
        "auto",
        title="Scale",
        description="Logs suit a series whose swings grow with its level. Square roots are milder.",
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
            drivers: Explanatory columns, for models that use them. Rows past `y` are ignored.
            scenario: Future values of the drivers. Any that are not given are forecast.
        """
        y = checked_series(y)
        treated = self._treat(y)
        fit = self.fit_part(History.of(treated.series, drivers, scenario))
        return Fitted(self, y, treated, fit)

    def fit_part(self, history: History) -> Fit:
        """Fit complete values that may have either sign, as a hybrid asks of its partners."""
        transform = self._transform(history)
        if transform == "none":
            return self._fit(history)
        scale = SCALES[transform].of(history.values)
        fit = self._fit(history.having(scale.forward(history.values), rescaled=True))
        return replace(
            fit,
            predict=lambda horizon: scale.back(fit.predict(horizon)),
            fitted=scale.back(fit.fitted),
            chosen={**fit.chosen, "transform": transform},
        )

    def anchored(self, y: pd.Series) -> Self:
        """This model with any component numbers tied to `y`, so they carry over to other spans."""
        return self.anchored_part(History.of(self._treat(checked_series(y)).series))

    def anchored_part(self, history: History) -> Self:
        """`anchored`, as a hybrid asks it of the models that it holds."""
        if (transform := self._transform(history)) != "none":
            scaled = SCALES[transform].of(history.values).forward(history.values)
            history = history.having(scaled, rescaled=True)
        return self._anchored(history)

    def unanchored(self) -> Self:
        """This model for another series altogether: component numbers mean just what they say."""

        def freed(value: Any) -> Any:
            if isinstance(value, tuple):
                return tuple(map(freed, value))
            return value.unanchored() if isinstance(value, Spec) else value

        return self.build(**{name: freed(value) for name, value in self if name != "basis"})

    def seconds(self, length: int, season: int) -> float:
        """A rough time for one fit, good enough to warn of minutes before they are spent."""
        return 2e-5 * length

    def _fit(self, history: History) -> Fit:
        raise NotImplementedError

    def _usual_scale(self, history: History) -> Transform:
        """What ``transform="auto"`` means for this method. Asked only of non-negative values."""
        return "none"

    def _anchored(self, history: History) -> Self:
        return self

    def _treat(self, y: pd.Series) -> Treated:
        return self.treatment.apply(y)

    def _transform(self, history: History) -> Transform:
        if self.transform != "auto":
            return self.transform
        usable = history.values.min() >= 0 and history.values.max() > 0
        return self._usual_scale(history) if usable and history.is_original else "none"


@dataclass(frozen=True)
class Fitted:
    """A model fitted to one series."""

    spec: Spec
    y: pd.Series
    treated: Treated
    result: Fit

    def forecast(self, horizon: int) -> pd.Series:
        """The next `horizon` periods. A series that was never negative stays so."""
        check_horizon(horizon)
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.array(self.result.predict(horizon), dtype=float)
        if not np.isfinite(values).all():
            raise InputError(
                f"{self.spec.title} grows without limit within {horizon} periods. "
                "Shorten the horizon or choose other settings."
            )
        if self.y.min() >= 0:
            values = np.maximum(values, 0.0)
        return pd.Series(values, index=future_index(self.y.index, horizon), name=self.y.name)

    @property
    def fitted(self) -> pd.Series:
        """In-sample values, NaN where there are none. They flatter: never rank by them."""
        inside = pd.Series(self.result.fitted, index=self.treated.series.index, name=self.y.name)
        return inside.reindex(self.y.index)

    @property
    def chosen(self) -> dict[str, Any]:
        """What the model chose: orders, harmonics, lags, nodes, members."""
        return dict(self.result.chosen)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the data and by the model, in plain sentences."""
        return tuple(map(str, self.treated.notes + self.result.notes))

    @property
    def warnings(self) -> tuple[str, ...]:
        """Reasons to distrust the forecast."""
        return tuple(map(str, self.treated.warnings + self.result.warnings))


def check_horizon(horizon: int) -> None:
    """Refuse a horizon that is not a sensible whole number."""
    if not isinstance(horizon, int | np.integer) or not 1 <= horizon <= MAX_HORIZON:
        raise InputError(f"horizon={horizon!r} must be a whole number from 1 to {MAX_HORIZON:,}.")


def _load(saved: Any) -> Any:
    if not isinstance(saved, dict):
        return saved
    kind = saved.get("kind")
    if not isinstance(kind, str) or kind not in _KINDS:
        raise InputError(f"There is no model of the kind {kind!r}.")
    return _KINDS[kind].build(**{name: value for name, value in saved.items() if name != "kind"})


def _save(spec: Spec) -> dict[str, Any]:
    return {"kind": spec.kind, **spec.model_dump(mode="json")}


# The type of a field that holds another model, of any kind.
AnySpec = Annotated[Spec, BeforeValidator(_load), PlainSerializer(_save)]
