"""What a lesson is: stages, each of which turns the values of its controls into one slide."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import plotly.graph_objects as go

from forecasting.core.messages import Message
from forecasting.ui.learn.controls import Control


@dataclass(frozen=True)
class Panel:
    content: go.Figure | str  # a string is HTML
    how_to_read: str
    width: float = 1


@dataclass(frozen=True)
class Slide:
    """One screen. Its texts are Markdown, in the reader's language."""

    idea: str
    panels: Sequence[Panel]
    findings: Sequence[str]  # sentences on what the numbers show at these settings
    scores: Mapping[str, float] = field(default_factory=dict)  # MAPEs


@dataclass(frozen=True)
class Stage:
    name: Message
    controls: tuple[Control, ...]
    slide: Callable[..., Slide]  # takes each control's value, by its name
    equation: str  # LaTeX
    symbols: Message  # what the equation's letters stand for


@dataclass(frozen=True)
class Lesson:
    label: Message
    title: Message
    stages: tuple[Stage, ...]
    questions: tuple[tuple[Message, Message], ...]  # each with its answer
