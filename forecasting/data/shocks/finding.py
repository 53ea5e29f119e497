"""Something unusual that was found in a series."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecasting.core.messages import Message, msg
from forecasting.data.shocks.shock import Shock


@dataclass(frozen=True)
class Finding:
    """A suspected shock, with the action that suits it."""

    shock: Shock
    reason: Message
    is_sure: bool = True  # clear enough to be treated without asking


def how_deep(depth: float) -> Message:
    return msg("It fell up to {depth:.0%} below its usual level.", depth=depth)


def covered(shocks: Iterable[Shock], index: pd.PeriodIndex) -> NDArray[np.bool_]:
    """The periods that lie in any of some shocks."""
    inside = np.zeros(len(index), dtype=bool)
    for shock in shocks:
        inside |= shock.covers(index)
    return inside


def undecided(
    findings: Iterable[Finding], decided: Iterable[Shock], index: pd.PeriodIndex
) -> list[Finding]:
    """The findings that the user has not decided about.

    One that cuts the data short is decided only by shocks that cover all of it.
    """
    marked = covered(decided, index)

    def is_decided(shock: Shock) -> bool:
        inside = marked[shock.covers(index)]
        return bool(inside.all() if shock.action == "start-after" else inside.any())

    return [finding for finding in findings if not is_decided(finding.shock)]
