"""Finished series on disk, so that an interrupted run resumes where it stopped."""

import hashlib
from pathlib import Path

import pandas as pd
from pydantic import ValidationError

from forecasting.batch.job import Job, SeriesResult
from forecasting.core.files import write_whole
from forecasting.data.series import fingerprint
from forecasting.version import __version__


class Checkpoints:
    """One file per series, named by a digest of its values, the job and the product's version.

    So a changed series or setting is computed afresh, and never mixed with an old result.
    """

    def __init__(self, folder: Path, job: Job) -> None:
        self._folder, self._job = folder, f"{__version__} {job.model_dump_json()}"
        folder.mkdir(parents=True, exist_ok=True)

    def read(self, y: pd.Series) -> SeriesResult | None:
        try:
            return SeriesResult.model_validate_json(self._path(y).read_bytes())
        except (FileNotFoundError, ValidationError):
            return None

    def write(self, y: pd.Series, result: SeriesResult) -> None:
        if result.is_final:
            write_whole(self._path(y), result.model_dump_json().encode())

    def _path(self, y: pd.Series) -> Path:
        identity = repr((self._job, y.name, fingerprint(y))).encode()
        return self._folder / f"{hashlib.sha256(identity).hexdigest()[:32]}.json"
