"""What tests of the briefing share: changing its settings, and reading it as a reader would."""

import io
import re

from forecasting.briefing.content import Bars
from forecasting.project.briefing import Briefing
from forecasting.project.quantities import with_unit

ENGLISH = re.compile(
    r"\b(the|of|and|to|is|was|in|by|on|forecast|months?|years?|million)\b(?!-)", re.I
)
_FIGURE = re.compile(r"([+−]?)(?:US\$)?([\d,]+(?:\.(\d+))?)(?: (million|billion|trillion))?")
_SCALES = {None: 1, "million": 1e6, "billion": 1e9, "trillion": 1e12}


def briefed(project, unit=None, **settings):
    project = project if unit is None else with_unit(project, unit)
    shared = {name: settings.pop(name) for name in Briefing.model_fields if name in settings}
    return project.but(briefing=project.briefing.but(**shared), **settings)


def text_of(document):
    """Every word of a document."""
    said = [document.title, document.byline, document.source]
    charts = []
    for section in document.all_sections:
        said += [
            section.question,
            section.heading,
            *section.paragraphs,
            *section.summary,
            *section.warnings,
            *map(" ".join, section.facts),
        ]
        charts += section.charts
        if table := section.table:
            said += [*map(" ".join, (table.header, *table.rows, table.footer)), table.note]
    for chart in charts:
        said += [chart.unit, chart.how_to_read]
        if isinstance(chart, Bars):
            said += [f"{bar.name} {bar.figure} {bar.detail}" for bar in chart.bars]
        else:
            said += [f"{trace.name} {trace.figure}" for trace in chart.traces]
            said += [each.name for each in (*chart.ranges, *chart.shades)]
    return "\n".join(said)


def headline_of(document):
    return document.section("outlook").heading


def warnings_of(document):
    return document.section("outlook").warnings


def main_chart(document):
    return (document.section("months") or document.section("outlook")).charts[0]


def in_short(document, key):
    """The words of a section as the short briefing has them."""
    section = document.section(key)
    return " ".join([section.heading, *section.summary])


def said_in(document, key):
    section = document.section(key)
    return " ".join([section.heading, *section.paragraphs])


def number_in(figure):
    """An English figure such as ``−US$1.2 billion`` as a number."""
    sign, digits, _, scale = _FIGURE.match(figure).groups()
    return (-1 if sign == "−" else 1) * float(digits.replace(",", "")) * _SCALES[scale]


def stands_for(figure, value):
    """Whether an English figure is `value`, rounded at its last digit that is not a zero."""
    _, digits, decimals, scale = _FIGURE.match(figure).groups()
    whole = digits.replace(",", "")
    step = 10.0 ** (-len(decimals) if decimals else len(whole) - len(whole.rstrip("0") or "0"))
    return abs(number_in(figure) - value) <= 0.5001 * step * _SCALES[scale]


def picture(format="PNG", size=(120, 40)):
    from PIL import Image

    Image.new("RGB", size, "navy").save(buffer := io.BytesIO(), format)
    return buffer.getvalue()


def office_template():
    """A 4:3 presentation with a slide of its own, and the office's name on its master."""
    from pptx import Presentation

    file = Presentation()
    file.slide_master.name = "Office master"
    file.slides.add_slide(file.slide_layouts[0]).shapes.title.text = "Confidential draft"
    file.save(buffer := io.BytesIO())
    return buffer.getvalue()
