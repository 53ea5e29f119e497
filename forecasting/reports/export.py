"""A project, or its results, as the content of a file."""

from forecasting.briefing.document import language_of, write
from forecasting.briefing.results import Results, compute
from forecasting.core.errors import InputError
from forecasting.project.project import Project

_OFFICE = "application/vnd.openxmlformats-officedocument"
MEDIA_TYPES = {
    ".html": "text/html",
    ".pptx": f"{_OFFICE}.presentationml.presentation",
    ".xlsx": f"{_OFFICE}.spreadsheetml.sheet",
}


def export(project: Project, suffix: str, language: str | None = None) -> bytes:
    """The briefing (.html), deck (.pptx) or workbook (.xlsx); by default in its own language."""
    suffix, language = known_format(suffix), language_of(project, language)  # before the fits
    return rendered(compute(project), suffix, language)


def known_format(suffix: str) -> str:
    """`suffix` in small letters, or `InputError` if no report has it."""
    suffix = suffix.lower()
    if suffix not in MEDIA_TYPES:
        raise InputError(
            "A report cannot be written as {suffix!r}. End its name with one of: {known}.",
            suffix=suffix,
            known=list(MEDIA_TYPES),
        )
    return suffix


def rendered(results: Results, suffix: str, language: str | None = None) -> bytes:
    """`export` for results that are already computed."""
    if suffix == ".xlsx":
        from forecasting.reports.xlsx.briefing import workbook_bytes

        return workbook_bytes(results)
    if suffix == ".pptx":
        from forecasting.reports.pptx.deck import pptx_bytes

        return pptx_bytes(write(results, language))
    from forecasting.reports.html.briefing import html_bytes

    return html_bytes(write(results, language))
