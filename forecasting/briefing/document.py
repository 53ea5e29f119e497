"""Writing a briefing from its results, in one language."""

from collections.abc import Sequence

from forecasting.briefing.arrangement import arranged, chosen_keys
from forecasting.briefing.content import Document, Report, Section, Table
from forecasting.briefing.naming import document_title
from forecasting.briefing.results import Results
from forecasting.briefing.text import (
    adjustments,
    annex,
    changes,
    drivers,
    followup,
    latest,
    markets,
    outlook,
    quarters,
    track,
    trust,
    what_if,
    why,
)
from forecasting.briefing.words import NOTHING, Words
from forecasting.core.errors import InputError
from forecasting.i18n import _, speaking
from forecasting.i18n import language as readers_language
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.project.project import Project

_MOST_OUTLOOKS = 5  # with the two tables, they make seven slides


def language_of(project: Project, asked: str | None = None) -> str:
    """Return a briefing's language: the one asked for, the project's, or else the visitor's."""
    language = asked or project.briefing.language or readers_language()
    if language not in LANGUAGES:
        raise InputError("There is no language {language!r}. Choose en or id.", language=language)
    return language


def write(results: Results, language: str | None = None) -> Document:
    """Return the whole briefing on one project, before the user's arrangement.

    Args:
        results: The numbers, from `compute`.
        language: "en" or "id". By default, see `language_of`.
    """
    language = language_of(results.project, language)
    with speaking(language):
        return _document(results, language, _issuer(results))


def write_report(
    several: Sequence[Results], language: str | None = None, full: bool = False
) -> Report:
    """Return the briefing on one or more series, as the user has arranged it.

    Args:
        several: The results of each series. The first gives the institution, the date and the
            choice of sections.
        language: "en" or "id". By default it is that of the first project.
        full: Give every section with its detail, and the annex, even if the project does not ask.
    """
    project = several[0].project
    language, full = language_of(project, language), full or project.briefing.is_full
    keys = chosen_keys(project)
    if len(several) > 1 and project.briefing.sections is None:
        keys = ("outlook",) if len(several) <= _MOST_OUTLOOKS else ()
    with speaking(language):
        issuer = _issuer(several[0])
        whole = [_document(results, language, issuer) for results in several]
        documents = tuple(
            arranged(document, results.project, None if full else keys)
            for document, results in zip(whole, several, strict=True)
        )
        if len(documents) == 1:
            return Report(language, whole[0].title, whole[0].byline, documents, is_full=full)
        rows = latest.overview([results.latest for results in several]), _overview(several, whole)
        return Report(language, _("Forecast briefing"), " · ".join(issuer), documents, rows, full)


def _document(results: Results, language: str, issuer: list[str]) -> Document:
    project, words = results.project, Words.of(results.project)
    sections = (
        latest.section(results, words),
        outlook.section(results, words),
        outlook.by_period(results, words),
        markets.section(results, words),
        changes.section(results, words),
        trust.section(results, words),
        _notes(project),
        adjustments.section(results, words),
        track.section(results, words),
        why.section(results, words),
        drivers.section(results, words),
        what_if.section(results, words),
    )
    detail = (
        quarters.section(results, words),
        annex.periods(results, words),
        why.pattern(results, words),
        followup.review(results, words),
        followup.revisions(results, words),
        trust.past_years(results, words),
        annex.data(results, words),
        annex.record(results, words),
    )
    data_to = _("Data to {last}", last=words.date(results.timeline.last_published))
    return Document(
        language,
        document_title(project),
        " · ".join([*issuer, data_to]),
        _("Source: {source}", source=annex.source(results)),
        tuple(filter(None, sections)),
        tuple(filter(None, detail)),
    )


def _issuer(results: Results) -> list[str]:
    institution = results.project.briefing.letterhead.institution.strip()
    date = _("Issued {date}", date=Words.of(results.project).day(results.date))
    return [institution, date] if institution else [date]


def _notes(project: Project) -> Section | None:
    """Return the user's notes as a section. A short first line of several is its heading."""
    lines = tuple(line for line in project.setup.notes.splitlines() if line.strip())
    if len(lines) > 1 and len(lines[0]) <= 100:
        return Section("notes", _("Notes"), lines[0], lines[1:])
    return (
        Section("notes", _("Notes"), _("What the reader should also know"), lines)
        if lines
        else None
    )


def _overview(several: Sequence[Results], documents: Sequence[Document]) -> Section:
    rows, rising, falling = [], [], []
    for results, document in zip(several, documents, strict=True):
        words, total = Words.of(results.project), results.headline
        target, aimed = results.project.setup.target, results.targeted
        rising += [document.title] if total.value > total.base else []
        falling += [document.title] if total.value < total.base else []
        chance = NOTHING
        if target and aimed:
            when = words.span_of(aimed.periods, short=True)
            chance = f"{track.standing(aimed, target, words)} ({when})"
        span = words.span_of(total.periods, short=True)
        rows.append(
            (
                document.title,
                span,
                words.total(total),
                words.signed(total.change),
                words.likely(total, short=True),
                chance,
            )
        )
    header = (
        _("Series"),
        _("Period"),
        _("Forecast"),
        _("On the year"),
        _("Likely range (80%)"),
        _("Chance of the target"),
    )
    width = len(header) if any(row[-1] != NOTHING for row in rows) else len(header) - 1
    if len(rising) == len(rows):
        heading = _("Every series is forecast to rise")
    elif len(falling) == len(rows):
        heading = _("Every series is forecast to fall")
    elif len(rising) == len(falling) == 1:
        heading = _(
            "{rising}: forecast to rise. {falling}: forecast to fall",
            rising=rising[0],
            falling=falling[0],
        )
    else:
        heading = _(
            "Of {count} series, the forecast is up for {rising} and down for {falling}",
            count=len(rows),
            rising=len(rising),
            falling=len(falling),
        )
    table = Table(header[:width], tuple(row[:width] for row in rows))
    return Section("overview", _("Forecast briefing"), heading, table=table)
