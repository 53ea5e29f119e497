"""Bring every .po file up to date with the source, and list the entries that need a translator.

    python -m forecasting.i18n.update

A new template gets an empty entry. A reworded one keeps its old translation, marked ``fuzzy``.
An entry whose template has gone is deleted. The exit status is 1 while any entry needs work.
"""

import difflib
import io
import sys
from collections.abc import Mapping
from pathlib import Path

from babel.messages import Catalog
from babel.messages import Message as Entry
from babel.messages.pofile import write_po

from forecasting.i18n import catalogues
from forecasting.i18n.catalogues import LANGUAGES, entries, fault_of, files_of, forms, read_file
from forecasting.i18n.extraction import Template, sources, templates

_ALIKE = 0.7  # how much of a template must be unchanged for it to count as reworded
_HEADER = """\
# {name} for Eigencast: {area}.
# A language model wrote these translations. No native speaker has read them.
# Keep each {{placeholder}} as it is spelt. See docs/languages.md.
msgid ""
msgstr ""
"Project-Id-Version: Eigencast\\n"
"Language: {language}\\n"
"Plural-Forms: {plurals}\\n"
"MIME-Version: 1.0\\n"
"Content-Type: text/plain; charset=utf-8\\n"
"Content-Transfer-Encoding: 8bit\\n"
"""


def template_of(entry: Entry) -> Template:
    return entry.context, entry.id if isinstance(entry.id, str) else tuple(entry.id)


def update(language: str, wanted: Mapping[Template, str]) -> list[str]:
    """Rewrite one language's files, and give a report on each entry that cannot be used."""
    old = {
        template_of(entry): entry
        for path in files_of(language)
        for entry in entries(read_file(path))
        if any(forms(entry.string))
    }
    gone = {forms(e.id)[0]: e for template, e in old.items() if template not in wanted}
    areas = {path.stem: Catalog(language) for path in files_of(language)}
    for template, area in wanted.items():
        catalogue = areas.setdefault(area, Catalog(language))
        entry = old.get(template) or _new_entry(template, gone, catalogue.num_plurals)
        # Babel guesses these, and takes "80% chance" for a format. Editors would enforce them.
        entry.flags -= {"python-format", "python-brace-format"}
        catalogue[entry.id] = entry
    reports = []
    for area, catalogue in areas.items():
        path = catalogues.LOCALES / language / f"{area}.po"
        _write(path, catalogue)
        faults = ((fault_of(entry), forms(entry.id)[0]) for entry in entries(catalogue))
        reports += [f"{path}: {fault}\n    {english}" for fault, english in faults if fault]
    return reports


def main() -> int:
    wanted = templates(sources())
    reports = [line for code in LANGUAGES if code != "en" for line in update(code, wanted)]
    print(*reports, f"{len(wanted)} templates. Entries that need work: {len(reports)}.", sep="\n")
    return 1 if reports else 0


def _new_entry(template: Template, gone: Mapping[str, Entry], plurals: int) -> Entry:
    context, english = template
    alike = difflib.get_close_matches(forms(english)[0], gone, 1, _ALIKE)
    words = forms(gone[alike[0]].string)[0] if alike else ""
    translation = words if isinstance(english, str) else (words,) * plurals
    return Entry(english, translation, flags=["fuzzy"] if alike else [], context=context)


def _write(path: Path, catalogue: Catalog) -> None:
    """Babel's own header is left out: it has dates that always change, and a made-up translator."""
    if not len(catalogue):
        path.unlink(missing_ok=True)
        return
    language, body = path.parent.name, io.BytesIO()
    write_po(body, catalogue, width=100, no_location=True, omit_header=True)
    if path.exists():
        header = path.read_text(encoding="utf-8-sig").partition("\n\n")[0] + "\n"
    else:
        facts = {"name": LANGUAGES[language], "area": path.stem, "language": language}
        header = _HEADER.format(**facts, plurals=catalogue.plural_forms)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(f"{header}\n".encode() + body.getvalue().rstrip() + b"\n")


if __name__ == "__main__":
    sys.exit(main())
