"""A shock that the program found, and how it relates to those that the user has marked."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.messages import Message, msg
from forecasting.data.shocks.shock import Shock, ShockKind


@dataclass(frozen=True)
class FoundShock:
    """A finding: a suspected shock with the action that suits it, and the reason for it."""

    shock: Shock
    reason: Message
    is_sure: bool = True  # whether the evidence is strong enough to treat it automatically

    def named_by(self, names: Iterable[Shock]) -> "FoundShock":
        """Return this finding under the name that the user gave it, if they gave it one."""
        label = next((each.label for each in names if is_same_shock(each, self.shock)), "")
        return replace(self, shock=self.shock.but(label=label)) if label else self


def is_same_shock(one: Shock, other: Shock) -> bool:
    """Return whether two shocks are the same, though found on longer data or another series."""
    return one.overlaps(other) and one.is_shared == other.is_shared


def kind_of_span(span: Shock, findings: Iterable[FoundShock], index: pd.PeriodIndex) -> ShockKind:
    """Return the kind of a span that the user marks: that of a finding with much the same periods.

    Otherwise one period is an "outlier", and several are "event".
    """
    marked = span.covers(index)
    for shock in (finding.shock for finding in findings if finding.shock.is_replaced):
        found = shock.covers(index)
        if 2 * np.sum(marked & found) >= np.sum(marked | found):
            return shock.kind
    return "outlier" if marked.sum() == 1 else "event"


def describe_depth(depth: float) -> Message:
    return msg("It fell up to {depth:.0%} below its usual level.", depth=depth)


def covered(shocks: Iterable[Shock], index: pd.PeriodIndex) -> NDArray[np.bool_]:
    """Return which periods of `index` lie in any of the shocks."""
    inside = np.zeros(len(index), dtype=bool)
    for shock in shocks:
        inside |= shock.covers(index)
    return inside


def undecided(
    findings: Iterable[FoundShock], decided: Iterable[Shock], index: pd.PeriodIndex
) -> list[FoundShock]:
    """Return the findings that the user has not decided about.

    A finding that cuts the data short is decided only by shocks that cover all of it.
    """
    marked = covered(decided, index)

    def is_decided(shock: Shock) -> bool:
        inside = marked[shock.covers(index)]
        return bool(inside.all() if shock.action == "start-after" else inside.any())

    return [finding for finding in findings if not is_decided(finding.shock)]
