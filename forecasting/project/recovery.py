"""Recovery copies on disk, each under a token that only its visitor's browser holds."""

import hashlib
import os
import re
import secrets
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

from forecasting.core.errors import InputError
from forecasting.project.file_format import load_project, save_project
from forecasting.project.project import Project

_PRUNING_SECONDS = 600


def new_token() -> str:
    return secrets.token_hex(24)


def is_token(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch("[0-9a-f]{48}", text) is not None


def default_folder() -> Path:
    """``recovery`` under ``EIGENCAST_HOME``, which is ``~/.eigencast`` unless set."""
    return Path(os.environ.get("EIGENCAST_HOME") or "~/.eigencast").expanduser() / "recovery"


@dataclass(frozen=True)
class RecoveryCopies:
    """A folder that only its owner can read, bounded in age, count and size."""

    folder: Path
    most_seconds: float = 7 * 24 * 3600
    most_files: int = 1000
    most_bytes: int = 500_000_000

    def write(self, token: str, project: Project) -> None:
        """Keep `project` under `token`. A reader sees the old copy or the new, never a part."""
        path = self._path(token)
        self.folder.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self.folder.mkdir(mode=0o700, exist_ok=True)
        content = save_project(project)
        handle, draft = tempfile.mkstemp(dir=self.folder, suffix=".json")
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(content)
            os.replace(draft, path)
        finally:
            Path(draft).unlink(missing_ok=True)
        self.prune(sparing=str(path))

    def read(self, token: str) -> Project | None:
        """The project under `token`, or None if there is none that can be used."""
        path = self._path(token)
        try:
            if time.time() - path.stat().st_mtime > self.most_seconds:
                return None
            return load_project(path.read_bytes())
        except (OSError, InputError):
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
                    if file.name.endswith(".json"):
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

    def _path(self, token: str) -> Path:
        # A digest, so that a listing of the folder gives no token away.
        return self.folder / f"{hashlib.sha256(token.encode()).hexdigest()}.json"
