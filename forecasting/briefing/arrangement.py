"""The briefing as the user has arranged it: its sections, their order and their headings."""

import re
from dataclasses import replace

from forecasting.briefing.content import Bars, Document, Section
from forecasting.project.briefing import Heading
from forecasting.project.judgement.editing import what_ifs
from forecasting.project.project import Project


def chosen_keys(project: Project) -> tuple[str, ...]:
    """Return the keys of the sections that the user wants, in their order.

    By default there are seven at most, so what-ifs take the place of the months.
    """
    if project.briefing.sections is not None:
        return project.briefing.sections
    has_scenarios = project.scenarios and project.spec(project.model).driver_names
    months = "what-if" if has_scenarios or any(what_ifs(project).values()) else "months"
    return "latest", "outlook", months, "markets", "changes", "trust", "notes"


def in_order(document: Document, project: Project) -> list[Section]:
    """Return every section under the user's heading: the chosen ones first, in their order."""
    places = {key: place for place, key in enumerate(chosen_keys(project))}
    own = {heading.section: heading.text for heading in project.setup.headings}
    sections = sorted(document.sections, key=lambda each: places.get(each.key, len(places)))
    return [replace(each, heading=own.get(each.key, each.heading)) for each in sections]


def arranged(document: Document, project: Project, keys: tuple[str, ...] | None) -> Document:
    """Return a briefing as it is handed over.

    Args:
        document: The whole briefing, from `write`.
        project: The project that it is about.
        keys: The sections to give in short. None gives all of them in full, with the annex.
    """
    sections = in_order(document, project)
    if keys is None:
        return replace(document, sections=tuple(sections))
    short = (in_short(each) for each in sections if each.key in keys)
    return replace(document, sections=tuple(short), annex=())


def in_short(section: Section) -> Section:
    """Return a section's heading, summary and first chart. Its detail becomes speaker notes."""
    notes = [text for text in section.paragraphs if text not in section.summary]
    if table := section.table:
        rows = (table.header, *table.rows, table.footer)
        notes += [" | ".join(filter(None, row)) for row in rows] + [table.note]
    for chart in section.charts[1:]:
        if isinstance(chart, Bars):
            notes += [f"{bar.name} | {bar.figure}" for bar in chart.bars]
    return replace(
        section,
        paragraphs=section.summary or section.paragraphs,
        charts=section.charts[:1],
        table=None,
        facts=(),
        speaker_notes=tuple(filter(None, notes)) if section.summary else (),
    )


def with_heading(project: Project, section: Section, text: str) -> Project:
    """Return the project with the user's heading for a section. Empty text restores ours.

    Args:
        project: The project, open on the briefing's series.
        section: The section as `write` gives it, whose figures the heading is tied to.
        text: The heading.
    """
    headings = [each for each in project.setup.headings if each.section != section.key]
    if text.strip():
        headings.append(Heading(section=section.key, text=text.strip(), figures=_figures(section)))
    return project.but(headings=headings)


def outdated_headings(document: Document, project: Project) -> list[tuple[Heading, Section]]:
    """Return the user's headings whose figures have changed, each with its section as it now is."""
    pairs = ((heading, document.section(heading.section)) for heading in project.setup.headings)
    return [(own, now) for own, now in pairs if now and own.figures != _figures(now)]


def without_outdated_headings(document: Document, project: Project) -> Project:
    """Return the project with our heading wherever the user's was written for other figures."""
    outdated = [heading for heading, _section in outdated_headings(document, project)]
    return project.but(headings=[each for each in project.setup.headings if each not in outdated])


def _figures(section: Section) -> str:
    """Return the numbers of a section's text, in a form that is the same in every language."""
    words = " ".join([section.heading, *section.paragraphs])
    return " ".join(sorted(set(re.findall(r"(?<!Q)\d+", words))))
