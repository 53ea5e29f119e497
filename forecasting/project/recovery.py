"""Recovery copies on disk, each under a token that only its visitor's browser holds.

A copy is an SQLite file with the visitor's whole undo history, so a change writes only the pieces
that are new. Release 0.1.0 kept a project file instead, which opens as a history of one state.
"""

import hashlib
import json
import os
import re
import secrets
import sqlite3
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from forecasting.project.file_format import load_project
from forecasting.project.history import UndoHistory

_PRUNING_SECONDS = 600
_SUFFIXES = (".history", ".json", ".history-journal")
_STEPS = "steps"  # the key of the history itself, among those of its pieces
_SCHEMA = """
PRAGMA auto_vacuum = FULL;
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS pieces (key TEXT PRIMARY KEY, content BLOB NOT NULL);
"""


def new_token() -> str:
    return secrets.token_hex(24)


def is_token(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{48}", text) is not None


def default_folder() -> Path:
    """Return ``recovery`` under ``EIGENCAST_HOME``, which is ``~/.eigencast`` if unset."""
    return Path(os.environ.get("EIGENCAST_HOME") or "~/.eigencast").expanduser() / "recovery"


@dataclass(frozen=True)
class RecoveryCopies:
    """A folder that only its owner can read, bounded in age, count and size."""

    folder: Path
    most_seconds: float = 7 * 24 * 3600
    most_files: int = 1000
    most_bytes: int = 500_000_000

    def write(self, token: str, history: UndoHistory) -> None:
        """Keep `history` under `token`. A reader sees the old copy or the new, never a part."""
        path = self._path(token)
        self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        path.touch(mode=0o600)
        with closing(sqlite3.connect(path)) as database, database:
            database.executescript(_SCHEMA)
            stored = {key for (key,) in database.execute("SELECT key FROM pieces")}
            unused = [(key,) for key in stored - history.pieces.keys()]
            new = [(key, piece) for key, piece in history.pieces.items() if key not in stored]
            steps = (_STEPS, history.model_dump_json().encode())
            database.executemany("DELETE FROM pieces WHERE key = ?", unused)
            database.executemany("INSERT INTO pieces VALUES (?, ?)", [*new, steps])
        self.prune(sparing=str(path))

    def read(self, token: str) -> UndoHistory | None:
        """Return the history under `token`, or None if there is none that can be used."""
        path = self._path(token)
        try:
            if self._is_current(path):
                with closing(sqlite3.connect(path)) as database:
                    pieces = dict(database.execute("SELECT key, content FROM pieces"))
                steps = json.loads(pieces.pop(_STEPS))
                history = UndoHistory.build(**steps, pieces=pieces)
                return history.amended(history.project)  # as this release would write it
            if self._is_current(released := path.with_suffix(".json")):
                return UndoHistory.of(load_project(released.read_bytes()))
        except (OSError, sqlite3.Error, KeyError, ValueError):
            pass
        return None

    def touch(self, token: str, age: float = 0.0) -> bool:
        """Set a copy's age, as a share of its life. False if there is no such copy."""
        try:
            os.utime(self._path(token), (time.time() - age * self.most_seconds,) * 2)
        except OSError:
            return False
        return True

    def prune(self, seconds_ahead: float = 0, sparing: str = "") -> None:
        """Delete copies that will be too old by then, and the least recently used of too many."""
        found = []
        with suppress(OSError), os.scandir(self.folder) as files:
            for file in files:
                with suppress(OSError):  # another visitor's thread may have just removed it
                    if file.name.endswith(_SUFFIXES):
                        found.append((file.stat(), file.path))
        found.sort(key=lambda item: -item[0].st_mtime)
        size, oldest = 0, time.time() + seconds_ahead - self.most_seconds
        for count, (status, path) in enumerate(found, 1):
            size += status.st_size
            surplus = count > self.most_files or size > self.most_bytes
            if (surplus and path != sparing) or status.st_mtime < oldest:
                with suppress(OSError):
                    os.unlink(path)

    def keep_pruned(self) -> NoReturn:
        """Prune for ever, so that a copy is gone in time although nobody writes another."""
        while True:
            self.prune(seconds_ahead=_PRUNING_SECONDS)
            time.sleep(_PRUNING_SECONDS)

    def _is_current(self, path: Path) -> bool:
        return path.exists() and time.time() - path.stat().st_mtime <= self.most_seconds

    def _path(self, token: str) -> Path:
        # A digest, so that a listing of the folder gives no token away.
        return self.folder / f"{hashlib.sha256(token.encode()).hexdigest()}.history"
