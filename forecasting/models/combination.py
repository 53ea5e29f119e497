"""A combination of models, which carries on when a member fails."""

from collections.abc import Mapping, Sequence
from typing import Literal, Self

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from forecasting.core.errors import InputError, reason_for
from forecasting.data.series import Array
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.preparation.history import History

Method = Literal["median", "trimmed", "mean"]


class Combination(Spec):
    """Several models' forecasts, merged period by period."""

    kind = "combination"
    title = "Combination"

    members: tuple[AnySpec, ...] = Field(min_length=1)
    names: tuple[str, ...] = ()
    method: Method = Field(
        "median",
        title="Combine by",
        description="The median ignores a wild member; trimmed drops the highest and the lowest.",
    )
    weights: tuple[PositiveFloat, ...] = ()  # for the mean; empty for equal weights

    @model_validator(mode="after")
    def _check_members(self) -> Self:
        for name, count in (("names", len(set(self.names))), ("weights", len(self.weights))):
            if count and count != len(self.members):
                raise InputError(f"Give {len(self.members)} {name}, one for each member.")
        if self.weights and self.method != "mean":
            raise InputError("Weights apply only to method='mean'.")
        return self

    def seconds(self, length: int, season: int) -> float:
        return sum(member.seconds(length, season) for member in self.members)

    def _fit(self, history: History) -> Fit:
        names = self.names or [f"{i}. {spec.title}" for i, spec in enumerate(self.members, 1)]
        ahead = 2 * history.calendar.horizon
        fits, warnings = {}, []
        for name, member in zip(names, self.members, strict=True):
            try:
                fits[name] = _fit_member(member, history, ahead)
            except Exception as error:
                warnings.append(f"{name} failed and was left out. {reason_for(error)}")
        if not fits:
            raise InputError("Every member failed. " + " ".join(warnings))
        given = dict(zip(names, self.weights or [1.0] * len(names), strict=True))
        weights = np.array([given[name] for name in fits])

        def merged(rows: Sequence[Array]) -> Array:
            return (_shares(np.array(rows), weights, self.method) * rows).sum(axis=0)

        def paths(horizon: int) -> list[Array]:
            return [fit.predict(horizon) for fit in fits.values()]

        shares = _shares(np.array(paths(ahead)), weights, self.method).mean(axis=1)
        return Fit(
            lambda horizon: merged(paths(horizon)),
            merged([fit.fitted for fit in fits.values()]),
            {"weights": dict(zip(fits, shares.tolist(), strict=True))},
            warnings=(*warnings, *_named_warnings(fits)),
            parts=fits,
        )

    def _anchored(self, history: History) -> Self:
        return self.but(members=[member.anchored_part(history) for member in self.members])


def _fit_member(member: Spec, history: History, ahead: int) -> Fit:
    fit = member.fit_part(history)
    if not np.isfinite(fit.predict(ahead)).all():
        raise InputError("Its forecast grows without limit.")
    return fit


def _named_warnings(fits: Mapping[str, Fit]) -> list[str]:
    return [f"{name}: {text}" for name, fit in fits.items() for text in fit.warnings]


def _shares(rows: Array, weights: Array, method: Method) -> Array:
    """Each member's weight in each period: members x periods."""
    count = len(rows)
    dropped = {"mean": 0, "trimmed": min(1, (count - 1) // 2), "median": (count - 1) // 2}[method]
    rank = rows.argsort(axis=0).argsort(axis=0)
    kept = ((rank >= dropped) & (rank < count - dropped)) * weights[:, None]
    return kept / kept.sum(axis=0)
