"""For maintainers: bring every .po file up to date with the templates in the source.

    python -m forecasting.i18n.update [--translated-only]

A translation whose template has gone stays at the end of the file, marked ``#~``.
"""

import argparse
import ast
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from babel.messages import Catalog
from babel.messages.extract import extract
from babel.messages.pofile import write_po

from forecasting.core.paths import SITE
from forecasting.i18n.catalogues import LANGUAGES, drop_untranslated, path_of, read_catalogue

PACKAGE = Path(__file__).parents[1]
# Which arguments of each call are templates, in Babel's notation. None is the first alone.
_KEYWORDS: dict[str, Any] = {
    **dict.fromkeys(("msg", "_", "N_", "identifier")),
    **dict.fromkeys(("nmsg", "ngettext"), (1, 2)),
    "pgettext": ((1, "c"), 2),
}


def sources() -> list[Path]:
    return sorted({*PACKAGE.rglob("*.py"), SITE / "app.py", *SITE.glob("pages/*.py")})


def templates(files: Sequence[Path]) -> Catalog:
    """Every template in some Python files."""
    keywords, found = _KEYWORDS | dict.fromkeys(_refusals(files)), Catalog()
    for path in files:
        with path.open("rb") as file:
            for *_, template, _comments, context in extract(_calls, file, keywords):
                found.add(template, context=context)
    return found


def update(language: str, wanted: Catalog, translated_only: bool = False) -> str:
    """Rewrite one language's file, and say how it stands."""
    catalogue = read_catalogue(language)
    catalogue.update(wanted, no_fuzzy_matching=True, update_creation_date=False)
    for entry in catalogue:
        # Babel guesses these, and takes "80% chance" for a format. Editors would enforce them.
        entry.flags -= {"python-format", "python-brace-format"}
    if translated_only:
        drop_untranslated(catalogue)
    with path_of(language).open("wb") as file:
        write_po(file, catalogue, width=100, no_location=True, sort_output=True)
    drop_untranslated(catalogue)
    return (
        f"{path_of(language)}: {len(catalogue)} of {len(wanted)} translated, "
        f"{len(catalogue.obsolete)} obsolete"
    )


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description="Bring the .po files up to date with the source.")
    parser.add_argument(
        "--translated-only", action="store_true", help="leave out entries with no translation"
    )
    options, wanted = parser.parse_args(arguments), templates(sources())
    for language in sorted(LANGUAGES.keys() - {"en"}):
        print(update(language, wanted, options.translated_only))


def _calls(file: Any, keywords: Any, *unused: Any, **options: Any) -> Iterator[Any]:
    """A Babel extractor. On Python 3.11, Babel's own misses a call inside an f-string."""
    for node in ast.walk(ast.parse(file.read())):
        if isinstance(node, ast.Call) and node.args and _name(node.func) in keywords:
            texts = tuple(map(_literal, node.args))
            if texts[0]:
                yield node.lineno, _name(node.func), texts, []


def _refusals(files: Iterable[Path]) -> set[str]:
    """The names of `InputError` and of every class that descends from it."""
    nodes = (node for path in files for node in ast.walk(ast.parse(path.read_bytes())))
    bases = [(n.name, set(map(_name, n.bases))) for n in nodes if isinstance(n, ast.ClassDef)]
    names = {"InputError"}
    while children := {name for name, parents in bases if parents & names} - names:
        names |= children
    return names


def _name(node: ast.expr) -> str:
    if isinstance(node, ast.Attribute):
        return node.attr
    return node.id if isinstance(node, ast.Name) else ""


def _literal(node: ast.expr) -> str | None:
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


if __name__ == "__main__":
    main()
