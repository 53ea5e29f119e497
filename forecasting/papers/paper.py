"""A published paper, and the options with which it is repeated."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from forecasting.core.messages import Message, Text
from forecasting.papers.results import Replication
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project

# It is told the work that starts now, and the share that is done.
OnProgress: TypeAlias = Callable[[Message, float], object]
Translate: TypeAlias = Callable[[Message], str]  # puts a message in the reader's language


@dataclass(frozen=True)
class PaperOptions:
    """The options with which a paper is repeated. Each paper reads only its own."""

    nationalities: Dataset | None = None  # SARIMA-ELM
    horizon: int = 12  # SSA-TBATS, as are the next two
    adjusted: bool = False
    grid: str = "full"  # or "reduced", or "none"


@dataclass(frozen=True)
class Paper:
    """A published paper. `run` repeats it, and `setup` opens it as a project."""

    label: Text
    citation: Message
    claim: Message
    method: Message
    run: Callable[[PaperOptions, OnProgress], Replication]
    setup: Callable[[PaperOptions, Translate], Project]
