"""A published paper, and the options with which it is repeated."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from forecasting.core.messages import Message, Text
from forecasting.models.base import Spec
from forecasting.papers.results import Replication
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.studies.sources import Citation
from forecasting.studies.working import WorkingSection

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
    drivers: tuple[str, ...] = ()  # SVR, on the user's series


@dataclass(frozen=True)
class Procedure:
    """A paper's models, made to suit some series: its own method first, and then its rivals."""

    models: Mapping[Text, Spec]
    opening: tuple[WorkingSection, ...] = ()  # any work that chose them


@dataclass(frozen=True)
class Paper:
    """A published paper.

    `run` repeats it, `setup` opens it as a project, and `procedure` suits it to any project.
    """

    label: Text
    citation: Message
    claim: Message
    method: Message
    run: Callable[[PaperOptions, OnProgress], Replication]
    setup: Callable[[PaperOptions, Translate], Project]
    procedure: Callable[[Project, PaperOptions, OnProgress], Procedure]
    source: Citation
