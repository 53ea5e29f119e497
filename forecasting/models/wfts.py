"""Weighted fuzzy time series, with the rules of Chen, Yu, Cheng and Lee."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg, nmsg
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.preparation.history import History


class Wfts(Spec):
    """A weighted fuzzy time series, which learns which interval of values follows which.

    A value's state is the interval that holds it. If the state of y[t] has been followed by k
    states, whose midpoints in time order are m[1] to m[k]::

        forecast[t+1] = F = Σ w[i] m[i] / Σ w[i]

        chen    w[i] = 1, with repeated states dropped
        yu      w[i] = i
        lee     w[i] = c^(i-1)
        cheng   w[i] = 1, and forecast[t+1] = y[t] + alpha (F - y[t])

    A state that nothing has followed has its own midpoint as F. Later steps are forecast from
    earlier forecasts.

    By default the rule is Chen's, the universe is the range of the values and 1% more at each end,
    and there are √n intervals (3 to 60). c is 1.1 and alpha is 0.9.

    Settings:
        rule: How the states that followed a state are weighted.
        intervals: The number of states, of equal width.
        universe: The lowest and the highest value that the states cover.
        alpha, c: The constants of Cheng's and Lee's rules.
        count_repeats: Whether Cheng's rule weights a state's repeats 1, 2, 3.

    Sources: Chen (1996), Yu (2005), Cheng, Chen, Teoh and Chiang (2008) and Lee and Suhartono
    (2010), as set out by Clarissa, Sulandari and Respatiwan for the residuals of SSA.

    Here the last state has been followed by the midpoints 15, 5, 15 and 25:

    >>> import pandas as pd
    >>> y = pd.Series([4, 14, 4, 4, 14, 4, 24, 4], pd.period_range("2017", periods=8, freq="Y"))
    >>> for rule in ("chen", "yu"):
    ...     fitted = Wfts(rule=rule, universe=(0, 30), intervals=3).fit(y)
    ...     print(rule, fitted.forecast(1).round(2).item())
    chen 15.0
    yu 17.0
    """

    kind = "wfts"
    title = N_("Fuzzy time series")

    rule: Literal["chen", "yu", "cheng", "lee"] = Field(
        "chen",
        title=N_("Rule"),
        description=N_("How the states that followed a state are weighted."),
    )
    intervals: int | None = Field(
        None,
        ge=1,
        le=1000,
        title=N_("Intervals"),
        description=N_("How many equal states there are."),
    )
    universe: tuple[float, float] | None = Field(
        None,
        title=N_("Universe"),
        description=N_("The lowest and highest value that the states cover."),
    )
    alpha: float = Field(
        0.9,
        ge=0,
        le=1,
        title=N_("Cheng's alpha"),
        description=N_("How far to move from the last value."),
    )
    c: float = Field(
        1.1,
        ge=1,
        le=100,
        title=N_("Lee's c"),
        description=N_("How much more each later relation counts."),
    )
    count_repeats: bool = Field(
        False,
        title=N_("Cheng: weight repeats 1, 2, 3"),
        description=N_("As in the paper's text. Its tables give every occurrence the weight 1."),
    )

    @model_validator(mode="after")
    def _check_universe(self) -> Self:
        if self.universe and self.universe[0] >= self.universe[1]:
            raise InputError(
                "universe={universe} must give the lower bound first.", universe=self.universe
            )
        return self

    def learn(self, values: Array) -> "FuzzyRules":
        """Return the states and rule groups of some values."""
        margin = 0.01 * np.ptp(values)
        low, high = self.universe or (values.min() - margin, values.max() + margin)
        count = self.intervals or int(np.clip(round(np.sqrt(len(values))), 3, 60))
        rules = FuzzyRules(self, np.linspace(low, high, count + 1), {})
        states = [rules.state_of(value) for value in values]
        for before, after in pairwise(states):
            rules.followers.setdefault(before, []).append(after)
        return rules

    def _fit(self, history: History) -> Fit:
        history.require(2, msg(self.title))
        values = history.values
        rules = self.learn(values)
        low, high = float(rules.edges[0]), float(rules.edges[-1])
        outside = int(np.count_nonzero((values < low) | (values > high)))
        warning = nmsg(
            "{count} value lies outside the fuzzy universe.",
            "{count} values lie outside the fuzzy universe.",
            outside,
        )
        return Fit(
            lambda horizon: rules.path(values[-1], horizon),
            np.concatenate([[np.nan], rules.next_values(values[:-1])]),
            {"intervals": len(rules.midpoints), "universe": (low, high) if low < high else None},
            warnings=(warning,) if outside else (),
            detail=rules,
        )


@dataclass(frozen=True)
class FuzzyRules:
    """The states and rule groups that a `Wfts` learnt. States are numbered from 0."""

    spec: Wfts
    edges: Array
    followers: dict[int, list[int]]  # for each state, the states that came next, in time order

    @property
    def midpoints(self) -> Array:
        return (self.edges[:-1] + self.edges[1:]) / 2

    def state_of(self, value: float) -> int:
        """Return the interval that holds `value`, or the nearest one."""
        return int(np.searchsorted(self.edges[1:-1], value, side="right"))

    def weighted(self, state: int) -> tuple[list[int], Array]:
        """Return the followers of `state` and their weights. With none, it follows itself."""
        followers = self.followers.get(state, [state])
        if self.spec.rule == "chen":
            followers = list(dict.fromkeys(followers))
        order = np.arange(1.0, len(followers) + 1)
        if self.spec.rule == "yu":
            weights = order
        elif self.spec.rule == "lee":
            weights = self.spec.c ** (order - order[-1])  # over the largest, which could overflow
        elif self.spec.rule == "cheng" and self.spec.count_repeats:
            weights = _occurrence_numbers(followers)
        else:
            weights = np.ones(len(followers))
        return followers, weights / weights.sum()

    def defuzzified(self, state: int) -> float:
        """Return F, the weighted mean of the midpoints that follow `state`."""
        followers, weights = self.weighted(state)
        return float(weights @ self.midpoints[followers])

    def next_values(self, values: Array) -> Array:
        """Return the one-step forecast that follows each of `values`."""
        states = [self.state_of(value) for value in values]
        outcome = {state: self.defuzzified(state) for state in set(states)}
        forecasts = np.array([outcome[state] for state in states])
        if self.spec.rule == "cheng":
            return values + self.spec.alpha * (forecasts - values)
        return forecasts

    def path(self, last: float, horizon: int) -> Array:
        """Return the forecasts that follow the value `last`, each made from the one before."""
        path = [last]
        for _ in range(horizon):
            path.append(self.next_values(np.array(path[-1:]))[0])
        return np.array(path[1:])


def _occurrence_numbers(states: list[int]) -> Array:
    seen: Counter[int] = Counter()
    numbers = []
    for state in states:
        seen[state] += 1
        numbers.append(seen[state])
    return np.array(numbers, dtype=float)
