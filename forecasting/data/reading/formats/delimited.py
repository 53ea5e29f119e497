"""Reading text files and pasted cells: their encoding, their separator and their rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits, words
from forecasting.data.reading.dates.stamps import parse_stamp
from forecasting.data.reading.options import AmbiguousError
from forecasting.data.reading.report import ReadingReport

SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}  # least ambiguous first
_LATIN = ["utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]
_OTHER_SCRIPTS = ["cp1251", "cp932", "cp949", "big5", "gb18030", "cp874"]
_MOST_CHAOS = 1.5  # charset_normalizer's default suits prose, and rejects a table of many dashes
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_COMMA_NUMBER = re.compile(r"-?(\d{1,3}(\.\d{3})*(,\d+)?|\d+(,\d+)?|\d{1,3}(,\d{3})+(\.\d+)?) ?%?")
# One space separates cells only before a number.
_SPACES = re.compile(r" {2,}| (?=[-+]?\d[\d.,eE+-]*(?: |$))")
_SAMPLE_LINES, _SAMPLE_BYTES, _LONGEST_LINE = 400, 100_000, 20_000  # what a guess looks at
_AS_COMMON = 0.7  # an earlier separator wins if it is in this share of the commonest one's lines


def decode(content: bytes, encoding: str | None, report: ReadingReport) -> str:
    """Return a file's text with plain line endings. Without an `encoding`, it is guessed."""
    chosen = encoding or _guess_encoding(content)
    try:
        text = content.decode(chosen)
    except LookupError:
        raise InputError(
            "There is no encoding {name!r}. Try utf-8 or cp1252.", name=chosen
        ) from None
    except ValueError:
        raise AmbiguousError(
            msg("It is not whole {encoding} text.", encoding=chosen),
            msg("Fetch the file again, or set encoding."),
            "encoding",
            remedy=msg("Fetch the file again."),
        ) from None
    text = text.rstrip("\x1a").replace("\ufeff", "")
    if _CONTROL.search(text[:_SAMPLE_BYTES]) or "\0" in text:
        raise InputError("It is damaged, or neither text nor a spreadsheet. Use CSV, XLSX or ODS.")
    report.guess("encoding", chosen)
    if not encoding and not chosen.startswith("utf"):
        line = msg(
            "The text was read as {name}. If names look wrong, set the encoding.", name=chosen
        )
        report.note(line)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _guess_encoding(content: bytes) -> str:
    """Return the likeliest encoding.

    A table has few words to judge by. Left to itself, the library takes a lone "März" for Chinese,
    and UTF-8 with a minus sign for cp1252.
    """
    from charset_normalizer import from_bytes

    with suppress(UnicodeError):
        if "\0" not in content.decode("utf-8"):
            return "utf-8"
    choices = _LATIN + _OTHER_SCRIPTS if re.search(rb"[\x80-\xff]{3}", content) else _LATIN
    best = from_bytes(content, cp_isolation=choices, threshold=_MOST_CHAOS).best()
    if best is None:
        raise AmbiguousError(
            msg("It is neither text nor a spreadsheet, or its text encoding is unusual."),
            msg("Save it as XLSX or as CSV UTF-8, or set encoding, such as cp932 for Japanese."),
            "encoding",
        )
    return codecs.lookup(best.encoding).name


def split_cells(
    text: str, separator: str | None, report: ReadingReport
) -> tuple[list[Sequence[str]], str]:
    """Return the rows of cells, and the name of their separator, which is guessed if it is None."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        names = {mark: name for name, mark in SEPARATORS.items()}
        separator, text = separator or names.get(declared[1]), text[declared.end() - 1 :]
    separator = separator or _guess_separator(text)
    report.guess("separator", separator)
    if separator == "space":
        rows: list[Sequence[str]] = [*_split_on_spaces(text)]
    else:
        mark, lines = SEPARATORS[separator], text.count("\n") or 1
        limits.check_cells(lines, text.count(mark) // lines + 1)
        rows = _split(text, mark)
    if separator != "comma" and _lacks_corner(rows):
        rows[0] = ("", *rows[0])
    short = len(rows) > 3 and 0 < len(rows[-1]) < len(rows[-2]) == len(rows[-3])
    if short and not text.endswith("\n") and rows[-1][0].strip()[:1].isdigit():
        report.note(msg("The last line is short: the file may have been cut off."), warning=True)
    return rows, separator


def _lacks_corner(rows: list[Sequence[str]]) -> bool:
    """Return whether the headings lost their empty first cell, as happens in pasting and in R."""
    widths = {len(row) for row in rows[1:_SAMPLE_LINES] if row}
    if len(rows) < 3 or len(rows[0]) < 2 or widths != {len(rows[0]) + 1}:
        return False
    if not any(row[-1].strip() for row in rows[1:_SAMPLE_LINES] if row) or words.TIME.fullmatch(
        rows[0][0]
    ):
        return False
    first, last = (parse_stamp(cell).grain for cell in (rows[0][0], rows[0][-1]))
    return bool(rows[0][0].strip()) and (not first or first == last)


def _split(text: str, mark: str) -> list[Sequence[str]]:
    # Leading spaces are a label's indent, but before a quotation mark they would hide it.
    padded = ' "' in text and bool(re.search(rf'(^|[{mark}\n]) +"(?!")', text))

    def rows(strict: bool) -> list[Sequence[str]]:
        lines = csv.reader(
            io.StringIO(text), delimiter=mark, strict=strict, skipinitialspace=padded
        )
        return list(map(tuple, lines))  # millions of lists would slow the garbage collector

    try:
        return rows(strict=True)
    except csv.Error as error:
        if "expected after" not in str(error):  # csv's errors have no codes or subclasses
            raise InputError(
                "A quotation mark is never closed, or a line is far too long: the file may have "
                "been cut off. Fetch it again."
            ) from None
    try:
        return rows(strict=False)  # text after a closing quote is untidy, but loses nothing
    except csv.Error:
        raise InputError("Its quotation marks do not pair up. Save it again as CSV.") from None


def _split_on_spaces(text: str) -> list[list[str]]:
    lines = [line.strip() for line in text.split("\n")]
    if sum("  " in line for line in lines) > len(lines) // 2:
        return [re.split(" {2,}", line) for line in lines]
    rows = [_SPACES.split(line) for line in lines]
    for row in rows:
        if len(row) > 2 and row[0].isalpha() and re.fullmatch(r"(19|20)\d\d", row[1]):
            row[:2] = [f"{row[0]} {row[1]}"]
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    return [
        row[0].split() if len(row) == 1 and len(row[0].split()) == usual else row for row in rows
    ]


def _guess_separator(text: str) -> str:
    """Return the separator that is in most lines. Commas occur in numbers, so they come last."""
    first = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = [line[:_LONGEST_LINE] for line in first if line.strip()]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines]
    with_digits = [
        line for line, whole in zip(unquoted, lines, strict=True) if re.search(r"\d", whole)
    ]
    lines_with = {
        name: sum(mark in line for line in with_digits or unquoted)
        for name, mark in SEPARATORS.items()
    }
    counts = {name: sum(line.count(mark) for line in unquoted) for name, mark in SEPARATORS.items()}
    best = next(
        name
        for name in SEPARATORS
        if lines_with[name] >= _AS_COMMON * max(lines_with.values())
        or (lines_with[name] > 1 and counts[name] >= max(counts.values()))
    )
    if best == "comma" and _is_one_column(lines):
        return "tab"
    spaced = sum(bool(re.search(r"\S +-?\d[\d.,]*(e[-+]\d+)?$", line.strip())) for line in lines)
    if (
        best == "comma"
        and lines_with[best]
        and not any(re.search(r",\D|\D,", line) for line in unquoted)
    ):
        return "space" if spaced > len(lines) / 2 and "," not in lines[0] else best
    return "space" if spaced > 2 * lines_with[best] else best


def _is_one_column(lines: list[str]) -> bool:
    """Return whether the commas lie inside the numbers of a single column, as in 38,6."""
    body = [line.strip() for line in lines[1:]]
    if not body or not all(_COMMA_NUMBER.fullmatch(line) for line in body):
        return False
    if "," not in lines[0]:
        return not all(re.match(r"(19|20)\d\d(\d\d)?,", line) for line in body)
    if not _COMMA_NUMBER.fullmatch(lines[0].strip()):
        return False
    if all(re.match(r"(1[6-9]|20)\d\d(\d\d){0,2},", line) for line in body):
        return False
    if all(line.count(",") == body[0].count(",") for line in body):
        raise AmbiguousError(
            msg("{text} may be one number or two cells.", text=body[0]),
            msg("Set separator to comma for two cells, or to tab for one number."),
            "separator",
        )
    return True
