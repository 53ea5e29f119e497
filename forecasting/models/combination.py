"""A combination of models, which carries on when a member fails."""

from collections.abc import Sequence
from functools import cache
from itertools import compress
from typing import Literal, Self

import numpy as np
from pydantic import Field, PositiveFloat, model_validator

from forecasting.core.errors import PASSING, InputError, message_of
from forecasting.core.messages import N_, Text, joined, msg, named
from forecasting.data.series import Array
from forecasting.models.base import AnySpec, Fit, Spec
from forecasting.models.runaway import ForecastLimits, checked_steps
from forecasting.preparation.history import History

Method = Literal["median", "trimmed", "mean"]


class Combination(Spec):
    """A combination of several models' forecasts, period by period.

    A member that fails is left out, with a warning.

    Settings:
        members: The models.
        names: A name for each member. By default, its position and title.
        method: "median"; "trimmed", the mean without the highest and the lowest; or "mean".
        weights: For "mean", which is sum(w f) / sum(w). By default they are equal.

    Sources: Bates and Granger (1969); for the trimmed mean, Jose and Winkler (2008).
    """

    kind = "combination"
    title = N_("Combination")

    members: tuple[AnySpec, ...] = Field(min_length=1, description="The models to combine.")
    names: tuple[str, ...] = Field((), description="One for each member.")
    method: Method = Field(
        "median",
        title=N_("Combine by"),
        description=N_(
            "The median ignores a wild member; trimmed drops the highest and the lowest."
        ),
    )
    weights: tuple[PositiveFloat, ...] = Field(
        (), description="For `mean`, one for each member. By default they are equal."
    )

    @model_validator(mode="after")
    def _check_members(self) -> Self:
        count = len(self.members)
        if self.names and len(set(self.names)) != count:
            raise InputError("Give {count} names, one for each member.", count=count)
        if self.weights and len(self.weights) != count:
            raise InputError("Give {count} weights, one for each member.", count=count)
        if self.weights and self.method != "mean":
            raise InputError("Weights apply only to method='mean'.")
        return self

    def seconds(self, length: int, season: int) -> float:
        return sum(member.seconds(length, season) for member in self.members)

    @property
    def labels(self) -> Sequence[Text]:
        return [*map(named, self.names)] or [
            msg("{place}. {model}", place=place, model=msg(member.title))
            for place, member in enumerate(self.members, 1)
        ]

    def _fit(self, history: History) -> Fit:
        names, ahead = self.labels, checked_steps(history.calendar)
        fits, checked, failures = {}, [], []
        for name, member in zip(names, self.members, strict=True):
            try:
                fits[name], path = _fit_member(member, history, ahead)
                checked.append(path)
            except PASSING:
                raise
            except Exception as error:
                failures.append(
                    msg(
                        "{member} failed and was left out. {reason}",
                        code="member-failed",
                        member=name,
                        reason=message_of(error),
                    )
                )
        if not fits:
            raise InputError("Every member failed. {reasons}", reasons=joined(failures))
        given = dict(zip(names, self.weights or [1.0] * len(names), strict=True))
        weights = np.array([given[name] for name in fits])

        def merged(rows: Sequence[Array]) -> Array:
            return (_shares(np.array(rows), weights, self.method) * rows).sum(axis=0)

        shares = _shares(np.array(checked), weights, self.method).mean(axis=1)
        return Fit(
            lambda horizon: merged([fit.predict(horizon) for fit in fits.values()]),
            merged([fit.fitted for fit in fits.values()]),
            {"weights": dict(zip(map(str, fits), shares.tolist(), strict=True))},
            warnings=tuple(failures),
        ).holding(fits)

    def _written_out(self, fit: Fit) -> Self:
        """Return the combination of the resolved members, without any that failed."""
        kept = [name in fit.parts for name in self.labels]
        return self.but(
            members=[part.resolved for part in fit.parts.values()],
            names=tuple(compress(self.names, kept)),
            weights=tuple(compress(self.weights, kept)),
        )

    def _anchored(self, history: History) -> Self:
        return self.but(members=[member.anchored_part(history) for member in self.members])


def _fit_member(member: Spec, history: History, ahead: int) -> tuple[Fit, Array]:
    """Return a member's fit and its next `ahead` forecasts, which must be finite."""
    fit = member.fit_part(history).as_asked()
    predict = cache(fit.predict)
    if ForecastLimits.finite().are_broken_by(predict, ahead):
        raise InputError("Its forecast grows without limit.")
    return fit, predict(ahead)


def _shares(rows: Array, weights: Array, method: Method) -> Array:
    """Return each member's weight in each period, as members x periods."""
    count = len(rows)
    dropped = {"mean": 0, "trimmed": min(1, (count - 1) // 2), "median": (count - 1) // 2}[method]
    rank = rows.argsort(axis=0).argsort(axis=0)
    kept = ((rank >= dropped) & (rank < count - dropped)) * weights[:, None]
    return kept / kept.sum(axis=0)
