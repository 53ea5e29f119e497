"""Results into a briefing, in one language."""

from forecasting.briefing import glossary
from forecasting.briefing.content import Document, Section
from forecasting.briefing.measure import Measure
from forecasting.briefing.results import Results
from forecasting.briefing.text import followup as followup_text
from forecasting.briefing.text import outlook as outlook_text
from forecasting.briefing.text import tables as table_text
from forecasting.briefing.text import trust as trust_text
from forecasting.briefing.words import LANGUAGES, Words
from forecasting.catalogue import title_of
from forecasting.core.errors import InputError
from forecasting.project.briefing import Language
from forecasting.project.project import Project
from forecasting.version import __version__


def words_for(project: Project, language: Language | None = None) -> Words:
    """The wording of a project's briefing: by default, in the language that the user chose."""
    language = language or project.briefing.language
    if language not in LANGUAGES:
        raise InputError(f"There is no language {language!r}. Choose {' or '.join(LANGUAGES)}.")
    unit = project.briefing.unit.strip()
    unit = glossary.SAMPLE_TEXTS.get(unit, unit) if language == "id" else unit
    return Words(language, project.calendar, Measure.of(project), unit)


def write(results: Results, language: Language | None = None) -> Document:
    """The briefing, in the order in which it is read."""
    project = results.project
    words = words_for(project, language)
    sections = (
        outlook_text.path(results, words),
        outlook_text.target(results, words),
        _notes(project, words),
        outlook_text.parts(results, words),
        table_text.years(results, words),
        table_text.scenarios(results, words),
        trust_text.trust(results, words),
        followup_text.review(results, words),
        followup_text.revisions(results, words),
        table_text.growth(results, words),
    )
    title = words.own(project.briefing.title.strip(), glossary.SAMPLE_TEXTS) or project.series
    subtitle = [words("kicker"), words("data_to", last=words.date(project.y.index[-1]))]
    if len(project.data.columns) > 1 and project.series.lower() not in title.lower():
        subtitle.insert(1, project.series)  # the title may be that of the whole table
    return Document(
        words,
        title,
        " · ".join(subtitle),
        outlook_text.headline(results, words),
        outlook_text.figures(results, words),
        trust_text.warnings(results, words),
        tuple(filter(None, sections)),
        _record(results, words),
    )


def _notes(project: Project, words: Words) -> Section | None:
    lines = tuple(line for line in project.briefing.notes.splitlines() if line.strip())
    return Section("notes", words("notes"), lines) if lines else None


def _record(results: Results, words: Words) -> tuple[tuple[str, str], ...]:
    data, y = results.project.data, results.project.y
    name, source, caveat = (
        words.own(text, glossary.SAMPLE_TEXTS) for text in (data.name, data.source, data.caveat)
    )
    source = results.project.briefing.source.strip() or source
    record = {
        "source": f"{source}: {name}" if source else name,
        "series": results.project.series,
        "span": f"{words.span(y.index[0], y.index[-1])} ({words.count(len(y))})",
        "caveat": caveat,
        "model": _model(results, words),
        "treatments": " ".join(trust_text.treatments(results, words)),
        "made_with": f"Eigencast {__version__}",
    }
    return tuple((words(key), text) for key, text in record.items() if text)


def _model(results: Results, words: Words) -> str:
    """Its title; and for a candidate, whose name is the user's own, what it really is."""
    name = words.own(results.model, glossary.MODELS)
    if any(candidate.name == results.model for candidate in results.project.candidates):
        return f"{name} ({words.own(str(title_of(results.outlook.fitted.spec)), glossary.MODELS)})"
    return name
