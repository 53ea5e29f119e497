"""Bring each language's catalogue up to date with the source, and list the entries that need work.

    python -m forecasting.i18n.update

This is what ``pybabel extract`` and ``pybabel update`` do, followed by a check of the placeholders.
The exit status is 1 while any entry needs work.
"""

import sys
from collections.abc import Iterable
from pathlib import Path

from babel.messages import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from forecasting.core.paths import SITE
from forecasting.i18n.catalogues import LANGUAGES, entries, fault_of, file_of, forms, read_file

# `InputError` and its subclasses take a template as `msg` does.
REFUSALS = (
    "InputError",
    "AmbiguousError",
    "ImpossibleDateError",
    "UnclearTableError",
    "NoTableError",
    "TooManySeriesError",
)
_KEYWORDS: dict = {
    **dict.fromkeys(("msg", "_", "N_", "identifier", *REFUSALS)),
    **dict.fromkeys(("nmsg", "ngettext"), (1, 2)),
    "pgettext": ((1, "c"), 2),
}


def sources() -> list[Path]:
    """Return every Python file that may hold a template."""
    package = Path(__file__).parents[1]
    return sorted({*package.rglob("*.py"), SITE / "app.py", *SITE.glob("pages/*.py")})


def extracted(files: Iterable[Path]) -> Catalog:
    """Return the templates of some Python files, as a catalogue without translations."""
    catalogue = Catalog()
    for path in files:
        for _line, text, _comments, context in extract_from_file("python", path, _KEYWORDS):
            catalogue.add(text, context=context)
    return catalogue


def update(language: str, templates: Catalog) -> list[str]:
    """Rewrite one language's catalogue, and give a report on each entry that cannot be used."""
    path = file_of(language)
    catalogue = read_file(path)
    catalogue.update(templates)
    for entry in entries(catalogue):
        # Babel guesses these, and takes "80% chance" for a format. Editors would enforce them.
        entry.flags -= {"python-format", "python-brace-format"}
    # The header is kept as it is: Babel's has dates that always change, and a made-up translator.
    header = path.read_text(encoding="utf-8-sig").partition("\n\n")[0]
    with path.open("wb") as file:
        file.write(f"{header}\n\n".encode())
        write_po(file, catalogue, width=100, omit_header=True, ignore_obsolete=True)
    faults = ((fault_of(entry), forms(entry.id)[0]) for entry in entries(catalogue))
    return [f"{path}: {fault}\n    {english}" for fault, english in faults if fault]


def main() -> int:
    templates = extracted(sources())
    reports = [line for code in LANGUAGES if code != "en" for line in update(code, templates)]
    print(
        *reports, f"{len(templates)} templates. Entries that need work: {len(reports)}.", sep="\n"
    )
    return 1 if reports else 0


if __name__ == "__main__":
    sys.exit(main())
