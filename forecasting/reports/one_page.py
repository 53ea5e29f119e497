"""The sizes at which a short briefing fits one A4 page, in Word and in HTML. All are in inches."""

from forecasting.briefing.content import Report

MARGIN, TEXT_WIDTH, CHART_WIDTH = 0.55, 3.3, 3.8
_ROOM = 9.3  # between the letterhead and the source
_LINE, _LETTERS_ACROSS, _GAP = 0.17, 115, 0.12
_LOWEST, _HIGHEST = 1.15, 2.2


def chart_height(report: Report) -> float:
    """Return the height that the page leaves for each chart, beside its text."""
    sections = [*report.overviews, *(s for each in report.documents for s in each.sections)]
    lines = 0
    for section in sections:
        if not section.charts:
            lines += 2 + sum(1 + len(text) // _LETTERS_ACROSS for text in section.paragraphs)
            lines += 3 + len(section.table.rows) if section.table else 0
    charts = max(1, sum(bool(section.charts) for section in sections))
    return min(max((_ROOM - _LINE * lines) / charts - _GAP, _LOWEST), _HIGHEST)
