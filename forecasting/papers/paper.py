"""What a paper is, and what a reader may vary."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from forecasting.core.messages import Message, Text
from forecasting.papers.results import Replication
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project

Report: TypeAlias = Callable[[Message, float], object]  # the work that starts now; the share done
Say: TypeAlias = Callable[[Message], str]  # puts a message in the reader's language


@dataclass(frozen=True)
class Choices:
    """What a reader may vary. Each paper reads only its own."""

    nationalities: Dataset | None = None  # SARIMA-ELM
    horizon: int = 12  # SSA-TBATS, as are the next two
    adjusted: bool = False
    grid: str = "full"  # or "reduced", or "none"


@dataclass(frozen=True)
class Paper:
    """A published study. `setup` gives it as a project for the other pages."""

    label: Text
    citation: Message
    claim: Message
    method: Message
    run: Callable[[Choices, Report], Replication]
    setup: Callable[[Choices, Say], Project]
