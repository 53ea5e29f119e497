"""The undo history: the states that a visitor's projects have been in."""

import hashlib
from collections.abc import Iterable
from typing import Self

from pydantic import Field

from forecasting.core.frozen import Frozen
from forecasting.data.samples import SAMPLES
from forecasting.project.changes import Change
from forecasting.project.file_format import file_pieces, load_project
from forecasting.project.forecast_log import without_drafts
from forecasting.project.project import Project

MOST_STEPS, MOST_REPLACED, MOST_BYTES = 100, 10, 50_000_000
_SAMPLE_NAMES = {about.title: name for name, about in SAMPLES.items()}


class Snapshot(Frozen):
    """One state of a project, with what is needed to list it without opening it."""

    pieces: tuple[str, ...]  # the keys in `UndoHistory.pieces` of its project file, in order
    change: Change  # what led to it
    number: int  # all the states of one project have the same
    title: str
    file: str
    last_period: str
    has_work: bool  # False for data that was opened and never changed


class UndoHistory(Frozen):
    """The present state, those that Undo and Redo lead to, and the projects that were replaced.

    A state is held as a project file, so that a later release converts it like any other. The
    files are cut into pieces, and a piece that several have in common is held once.
    """

    past: tuple[Snapshot, ...] = ()  # oldest first
    present: Snapshot
    future: tuple[Snapshot, ...] = ()  # nearest first
    latest: tuple[Snapshot, ...] = ()  # the last state of each project, the oldest first
    pieces: dict[str, bytes] = Field(exclude=True, repr=False)  # by their SHA-256

    @classmethod
    def of(cls, project: Project) -> Self:
        """Return a history with nothing to undo."""
        opening = Change(kind="open", name=project.data.name)
        present, pieces = _snapshot(project, opening, 0, not is_untouched_sample(project))
        return cls(present=present, pieces=pieces)

    @property
    def project(self) -> Project:
        """The present project, read from its file."""
        return load_project(b"".join(self.pieces[key] for key in self.present.pieces))

    @property
    def present_size(self) -> int:
        """The number of bytes in the present project's file."""
        return sum(len(self.pieces[key]) for key in self.present.pieces)

    @property
    def replaced(self) -> list[Snapshot]:
        """The last state of every project but the present one, the newest first."""
        return [each for each in self.latest[::-1] if each.number != self.present.number]

    def changed(self, project: Project, change: Change) -> Self:
        """Return the history after the user has changed the present project."""
        return self._advanced(*_snapshot(project, change, self.present.number, has_work=True))

    def started(self, project: Project, name: str = "", has_work: bool = False) -> Self:
        """Return the history after another project has been opened from a file of this name."""
        states = (*self.past, self.present, *self.future, *self.latest)
        number = 1 + max(each.number for each in states)
        opening = Change(kind="open", name=name or project.data.name)
        return self._advanced(*_snapshot(project, opening, number, has_work))

    def reopened(self, replaced: Snapshot) -> Self:
        """Return the history after the user has gone back to a replaced project."""
        return self._advanced(replaced.but(change=Change(kind="open", name=replaced.title)), {})

    def amended(self, project: Project) -> Self:
        """Return the history after a change that the user did not make, which adds no step."""
        old = self.present
        present, pieces = _snapshot(project, old.change, old.number, old.has_work)
        latest = [present if each == old else each for each in self.latest]
        return self.but(present=present, latest=latest, pieces=self.pieces | pieces)._bounded()

    def undone(self) -> Self:
        """Return the history one step back, or as it is if there is nothing to undo."""
        if not self.past:
            return self
        future = (self.present, *self.future)
        return self.but(past=self.past[:-1], present=self.past[-1], future=future)

    def redone(self) -> Self:
        """Return the history one step forward, or as it is if there is nothing to redo."""
        if not self.future:
            return self
        past = (*self.past, self.present)
        return self.but(past=past, present=self.future[0], future=self.future[1:])

    def _advanced(self, snapshot: Snapshot, pieces: dict[str, bytes]) -> Self:
        latest = {each.number: each for each in self.latest}
        for each in (self.present, snapshot):
            latest.pop(each.number, None)
            if each.has_work or each.file not in _SAMPLE_NAMES:  # a sample can be opened again
                latest[each.number] = each
        return self.but(
            past=(*self.past, self.present)[-MOST_STEPS:],
            present=snapshot,
            future=(),
            latest=list(latest.values()),
            pieces=pieces | self.pieces,
        )._bounded()

    def _bounded(self) -> Self:
        """Return the history within its limits.

        The last step and one replaced project are kept whatever their size. Of the rest, the
        oldest steps go first, then projects that were only looked at, then the oldest others.
        """
        others = (each for each in self.latest if each.number != self.present.number)
        replaced = sorted(others, key=lambda each: each.has_work)[-MOST_REPLACED:]
        past = list(self.past)
        always = _keys([*past[-1:], self.present, *self.future, *replaced[-1:]])
        while sum(len(self.pieces[key]) for key in _keys([*past, *replaced]) - always) > MOST_BYTES:
            (past if len(past) > 1 else replaced).pop(0)
        latest = [it for it in self.latest if it in replaced or it.number == self.present.number]
        used = always | _keys([*past, *latest])
        return self.but(past=past, latest=latest, pieces={key: self.pieces[key] for key in used})


def is_untouched_sample(project: Project) -> bool:
    """Return whether the project is a sample as it opens, so that replacing it loses nothing."""
    name = _SAMPLE_NAMES.get(project.data.name)
    return name is not None and without_drafts(project) == Project.of_sample(name)


def _keys(snapshots: Iterable[Snapshot]) -> set[str]:
    return {key for each in snapshots for key in each.pieces}


def _snapshot(
    project: Project, change: Change, number: int, has_work: bool
) -> tuple[Snapshot, dict[str, bytes]]:
    pieces = file_pieces(project)
    keys = [hashlib.sha256(piece).hexdigest() for piece in pieces]
    snapshot = Snapshot(
        pieces=keys,
        change=change,
        number=number,
        title=project.setup.title or project.series,
        file=project.data.name,
        last_period=str(project.y.index[-1]),
        has_work=has_work,
    )
    return snapshot, dict(zip(keys, pieces, strict=True))
