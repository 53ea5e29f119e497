"""Projects, or their results, as the content of a file."""

import base64
import binascii
from collections.abc import Callable, Sequence
from threading import Condition

from cachetools import LRUCache, cached

from forecasting.briefing.document import language_of, write_report
from forecasting.briefing.results import Results, compute, note_results
from forecasting.core.errors import InputError
from forecasting.project.briefing import Letterhead
from forecasting.project.project import Project
from forecasting.reports.logo import checked_logo

_OFFICE = "application/vnd.openxmlformats-officedocument"
MEDIA_TYPES = {
    ".docx": f"{_OFFICE}.wordprocessingml.document",
    ".html": "text/html",
    ".pptx": f"{_OFFICE}.presentationml.presentation",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}


def export(project: Project, suffix: str, language: str | None = None, full: bool = False) -> bytes:
    """Return a project's briefing as the content of a file.

    Args:
        project: The project, open on the series to report on.
        suffix: ".docx", ".html", ".pptx" or ".xlsx".
        language: "en" or "id". By default it is the project's own.
        full: Give every section with its detail, and the annex. A workbook always has them.
    """
    suffix, language = known_format(suffix), language_of(project, language)  # before the fits
    return rendered(note_results(compute(project)), suffix, language, full)


def known_format(suffix: str) -> str:
    """Return `suffix` in lower case, or raise an `InputError` if no report has that format."""
    suffix = suffix.lower()
    if suffix not in MEDIA_TYPES:
        raise InputError(
            "A report cannot be written as {suffix!r}. End its name with one of: {known}.",
            suffix=suffix,
            known=list(MEDIA_TYPES),
        )
    return suffix


def rendered(
    results: Results | Sequence[Results],
    suffix: str,
    language: str | None = None,
    full: bool = False,
) -> bytes:
    """Return the same file as `export`, from results that are already computed.

    Args:
        results: One project's results, or several. The first gives the letterhead.
        suffix: ".docx", ".html", ".pptx" or ".xlsx".
        language: "en" or "id". By default it is the first project's own.
        full: Give every section with its detail, and the annex. A workbook always has them.
    """
    several = [results] if isinstance(results, Results) else results
    report = write_report(several, language, full or suffix == ".xlsx")
    letterhead = several[0].project.briefing.letterhead
    if suffix == ".xlsx":
        from forecasting.reports.xlsx.briefing import workbook_bytes

        return workbook_bytes(several, report)
    if suffix == ".docx":
        from forecasting.reports.docx.note import note_bytes

        return note_bytes(report, logo_of(letterhead))
    if suffix == ".pptx":
        from forecasting.reports.pptx.deck import pptx_bytes

        return pptx_bytes(report, logo_of(letterhead), template_of(letterhead))
    from forecasting.reports.html.briefing import html_bytes

    return html_bytes(report, logo_of(letterhead))


def with_logo(letterhead: Letterhead, content: bytes) -> Letterhead:
    """Return the letterhead with a picture file as its logo, once that is checked."""
    return letterhead.but(logo_png=base64.b64encode(checked_logo(content)).decode())


def with_template(letterhead: Letterhead, content: bytes, name: str) -> Letterhead:
    """Return the letterhead with a PowerPoint file as its template, once that is checked."""
    stored = base64.b64encode(_checked_template(content)).decode()
    return letterhead.but(template=stored, template_name=name[:260])


def logo_of(letterhead: Letterhead) -> bytes:
    """Return the logo, or no bytes. A project file may hold anything, so it is checked again."""
    stored = letterhead.logo_png
    return _checked_again(stored, checked_logo) if stored else b""


def template_of(letterhead: Letterhead) -> bytes:
    """Return the template, or no bytes. It is checked again, as the logo is."""
    stored = letterhead.template
    return _checked_again(stored, _checked_template) if stored else b""


@cached(LRUCache(30e6, lambda content: min(10_000 + 3 * len(content), 30e6)), condition=Condition())
def _checked_again(stored: str, check: Callable[[bytes], bytes]) -> bytes:
    return check(_decoded(stored))


def _checked_template(content: bytes) -> bytes:
    from forecasting.reports.pptx.template import checked_template

    return checked_template(content)


def _decoded(stored: str) -> bytes:
    try:
        return base64.b64decode(stored)
    except binascii.Error:
        return b""
