"""`fc.study`, and the files in which a study is saved."""

import io
import re
import zipfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from forecasting import catalogue
from forecasting.api import labelled
from forecasting.briefing.naming import readable
from forecasting.core.errors import InputError
from forecasting.core.files import write_whole
from forecasting.core.messages import Message, Text, distinct, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.quantity import quantity_of
from forecasting.data.series import checked_series
from forecasting.evaluation.split import periods_held_out
from forecasting.i18n import language, say, speaking
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.models.base import Spec
from forecasting.reports.csv import csv_bytes
from forecasting.reports.xlsx.study import study_workbook
from forecasting.studies.analysis import Analysis
from forecasting.studies.chapter import chapter_of
from forecasting.studies.experiment import Experiment
from forecasting.studies.script import DATA_FILE, data_of, script_of


class Study:
    """A model's whole analysis of one series, which `fc.study` returns.

    `tables` holds every table by its name, in reading order, unrounded and in English.
    """

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self.tables = {key: _in_english(each.table.frame) for key, each in analysis.tables.items()}

    def save(self, path: str | Path, language: str = "en") -> None:
        """Write the study to a file, whose suffix says what it is to hold.

        Args:
            path: A ".docx" is the chapter, and an ".xlsx" has every table in full. A ".zip" has
                both, each figure as PNG and SVG, the data, and a script that repeats the study.
            language: "en" or "id".
        """
        write_whole(Path(path), self.content_for(Path(path), language))

    def content_for(self, path: Path, language: str) -> bytes:
        """Return what `save` would write."""
        if language not in LANGUAGES:
            raise InputError(
                "There is no language {language!r}. Choose en or id.", language=language
            )
        with speaking(language):
            return writer_for(path)(self._analysis)

    def __repr__(self) -> str:
        return f"<Study of {self._analysis.experiment.name}: {', '.join(self._analysis.tables)}>"


def study(
    y: pd.Series,
    model: str | Spec = "auto",
    test: float | str | pd.Period | None = None,
    *,
    rivals: Iterable[str | Spec] | Mapping[str, str | Spec] = (),
    horizon: int | None = None,
    drivers: pd.DataFrame | None = None,
) -> Study:
    """Fit a model, test it on the end of a series, and set out all of its working.

    Args:
        y: Values on a regular calendar, with NaN for gaps.
        model: A name or a specification.
        test: The test span: a count (12), a share (0.2 or "20%"), or its first period
            ("2019-01"). By default it is a year of months or quarters, within a fifth of `y`.
        rivals: Other models to score beside it, as for `compare`. Seasonal naive always is.
        horizon: How many periods to forecast beyond `y`. By default, a year of months or quarters.
        drivers: Other columns, for the models that use them.

    Returns:
        An object with ``tables`` and ``save``.
    """
    y, spec = checked_series(y), catalogue.model(model)
    usual = calendar_of(y.index).horizon
    held = max(1, min(usual, len(y) // 5)) if test is None else periods_held_out(y.index, test)
    others = labelled(rivals) if rivals else {}
    names: list[Text] = [catalogue.title_of(spec)]
    names += others if isinstance(rivals, Mapping) else map(catalogue.title_of, others.values())
    models = dict(zip(distinct(names), [spec, *others.values()], strict=True))
    name: Text = readable(str(y.name)) if y.name is not None else msg("The series")
    unit = quantity_of(y).unit or (name if y.name is not None else msg("Value"))
    experiment = Experiment.of(
        y, models, held, usual if horizon is None else horizon, unit, drivers
    )
    return Study(Analysis(experiment, name))


def study_document(analysis: Analysis) -> bytes:
    """Return the chapter as a Word file, in the language being spoken."""
    from forecasting.reports.docx.writer import WordWriter

    title = say(analysis.title)
    writer = WordWriter(language(), title)
    writer.paragraph(title, "Title")
    writer.add(chapter_of(analysis))
    return writer.content()


def study_archive(analysis: Analysis) -> bytes:
    """Return a ZIP of the chapter, the workbook, the figures, the data and the script."""
    from forecasting.reports.pictures import picture

    files = {
        "study.docx": study_document(analysis),
        "study.xlsx": study_workbook(analysis),
        "study.py": script_of(analysis).encode(),
        DATA_FILE: csv_bytes(data_of(analysis)),
    }
    for number, figure in enumerate(analysis.figures, 1):
        name = re.sub(r"[^a-z0-9]+", "_", figure.key.lower())
        for kind in ("png", "svg"):
            files[f"figures/{number:02}_{name}.{kind}"] = picture(figure.draw(), kind)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


WRITERS = {".docx": study_document, ".xlsx": study_workbook, ".zip": study_archive}


def writer_for(path: Path) -> Callable[[Analysis], bytes]:
    """Return the writer for a file's suffix, or refuse the file."""
    if path.suffix.lower() not in WRITERS:
        raise InputError("A study is saved as .docx, .xlsx or .zip, not as {name}.", name=path.name)
    return WRITERS[path.suffix.lower()]


def _in_english(frame: pd.DataFrame) -> pd.DataFrame:
    def plain(value: object) -> object:
        return str(value) if isinstance(value, Message) else value

    table = frame.rename(index=plain, columns=plain).rename_axis(
        list(map(plain, frame.index.names))
    )
    words = [name for name, kind in table.dtypes.items() if kind == np.dtype(object)]
    table[words] = table[words].map(plain)
    return table
