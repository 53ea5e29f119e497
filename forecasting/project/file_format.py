"""The project file: JSON with a format version, validated in full before it is used."""

import json
import re
from typing import Any

from pydantic_core import from_json

from forecasting.core.cache import Memo
from forecasting.core.errors import InputError, reason_for
from forecasting.project.project import Project
from forecasting.version import __version__

FORMAT, VERSION = "eigencast-project", 1
SUFFIX = ".eigencast.json"

# A project is saved after every change, and its data is nearly all of it and seldom changes.
_DATA: Memo[str] = Memo(capacity=20e6, weigh=lambda text: 100_000 + len(text))


def save_project(project: Project) -> bytes:
    """The whole analysis as the content of a file. Every float is kept to its last bit."""
    settings = project.model_dump(mode="json", exclude={"data"})
    data = _DATA.get(project.data, project.data.model_dump_json)
    fields = [f'  "{name}": {_json(value)}' for name, value in settings.items()]
    header = _json({"format": FORMAT, "version": VERSION, "written_by": __version__})[:-1]
    body = ",\n".join([*fields, f'  "data": {data}'])
    return f'{header},\n "project": {{\n{body}\n }}\n}}\n'.encode()


def load_project(content: bytes) -> Project:
    """The analysis in a project file. A file that cannot be used raises `InputError`."""
    saved = _envelope(content)
    try:
        project = Project.build(**saved["project"])
        _check_references(project)
    except Exception as error:
        # Validation runs pandas on whatever the file holds, so any error here means damage.
        raise InputError(_damaged(reason_for(error), saved.get("written_by"))) from None
    return project


def file_stem(project: Project) -> str:
    """A name for this project's downloads that is safe on any system."""
    words = re.findall(r"[^\W_]+", (project.briefing.title or project.series).lower())
    return "-".join(words)[:60].rstrip("-") or "forecast"


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)


def _envelope(content: bytes) -> dict[str, Any]:
    content = content.removeprefix(b"\xef\xbb\xbf")  # as Notepad saves it
    try:
        saved = from_json(content, allow_inf_nan=False)
    except ValueError:
        if FORMAT.encode() in content[:200]:
            raise InputError(_damaged("It is cut short or garbled.")) from None
        saved = None
    if not isinstance(saved, dict) or saved.get("format") != FORMAT:
        raise InputError(
            f"This is not an Eigencast project file. Choose a file that ends in {SUFFIX}. "
            "A table of data is opened on the Data page."
        )
    version = saved.get("version")
    if type(version) is not int or version < 1:
        raise InputError(_damaged("It has no format version."))
    if version > VERSION:
        raise InputError(
            f"This project was saved by a newer Eigencast, in format {version}; this one reads "
            f"format {VERSION}. Upgrade Eigencast to open it."
        )
    if not isinstance(saved.get("project"), dict):
        raise InputError(_damaged("It holds no analysis."))
    return saved


def _check_references(project: Project) -> None:
    """What the pages keep true as they go, and a file might not."""
    names = [candidate.name for candidate in project.candidates]
    if len(set(names)) < len(names):
        raise InputError("Two candidates have the same name.")
    if project.briefing.model not in project.models:
        raise InputError(f"It has no model {project.briefing.model!r:.60}.")


def _damaged(reason: str, written_by: object = __version__) -> str:
    advice = "Open another copy of it."
    if isinstance(written_by, str) and _release(written_by) > _release(__version__):
        advice = f"It was saved by the newer Eigencast {written_by:.20}: upgrade and try again."
    return f"This project file is damaged and cannot be opened. {reason[:400]} {advice}"


def _release(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]{1,6}", version)[:3]]
