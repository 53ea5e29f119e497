"""Results into a briefing, in one language."""

from forecasting.briefing.content import Document, Section
from forecasting.briefing.results import Results
from forecasting.briefing.text import followup as followup_text
from forecasting.briefing.text import outlook as outlook_text
from forecasting.briefing.text import tables as table_text
from forecasting.briefing.text import trust as trust_text
from forecasting.briefing.text.treatments import treatments
from forecasting.briefing.words import Words
from forecasting.catalogue import title_of
from forecasting.core.errors import InputError
from forecasting.core.messages import named
from forecasting.i18n import _, say, speaking
from forecasting.i18n.catalogues import LANGUAGES
from forecasting.project.project import Project
from forecasting.version import __version__


def language_of(project: Project, asked: str | None = None) -> str:
    """The language of a project's briefing: by default, the one that the user chose."""
    language = asked or project.briefing.language
    if language not in LANGUAGES:
        raise InputError("There is no language {language!r}. Choose en or id.", language=language)
    return language


def write(results: Results, language: str | None = None) -> Document:
    """The briefing, in the order in which it is read."""
    language = language_of(results.project, language)
    with speaking(language):
        return _document(results, language)


def _document(results: Results, language: str) -> Document:
    project, words = results.project, Words.of(results.project)
    sections = (
        outlook_text.path(results, words),
        outlook_text.target(results, words),
        _notes(project),
        outlook_text.parts(results, words),
        table_text.years(results, words),
        table_text.scenarios(results, words),
        trust_text.trust(results, words),
        followup_text.review(results, words),
        followup_text.revisions(results, words),
        table_text.growth(results, words),
    )
    title = say(named(project.briefing.title.strip())) or project.series
    subtitle = [_("Forecast briefing"), _("Data to {last}", last=words.date(project.y.index[-1]))]
    if len(project.data.columns) > 1 and project.series.lower() not in title.lower():
        subtitle.insert(1, project.series)  # the title may be that of the whole table
    return Document(
        language,
        words,
        title,
        " · ".join(subtitle),
        outlook_text.headline(results, words),
        outlook_text.figures(results, words),
        followup_text.departure(results, words) + trust_text.warnings(results, words),
        tuple(filter(None, sections)),
        _("About this forecast"),
        _record(results, words),
    )


def _notes(project: Project) -> Section | None:
    lines = tuple(line for line in project.briefing.notes.splitlines() if line.strip())
    return Section("notes", _("Notes"), lines) if lines else None


def _record(results: Results, words: Words) -> tuple[tuple[str, str], ...]:
    data, y = results.project.data, results.project.y
    name, source, caveat = (say(named(text)) for text in (data.name, data.source, data.caveat))
    source = results.project.briefing.source.strip() or source
    record = (
        (_("Source"), f"{source}: {name}" if source else name),
        (_("Series"), results.project.series),
        (_("Span"), f"{words.span(y.index[0], y.index[-1])} ({words.count(len(y))})"),
        (_("About the data"), caveat),
        (_("Model"), _model(results)),
        (
            _("Treatments"),
            " ".join(treatments(results.outlook.fitted, results.project.treatment, words)),
        ),
        (_("Made with"), f"Eigencast {__version__}"),
    )
    return tuple((label, text) for label, text in record if text)


def _model(results: Results) -> str:
    """Its title; and for a candidate, whose name is the user's own, what it really is."""
    project, name = results.project, say(results.model)
    if any(candidate.name == project.briefing.model for candidate in project.candidates):
        return f"{name} ({say(title_of(results.outlook.fitted.spec))})"
    return name
