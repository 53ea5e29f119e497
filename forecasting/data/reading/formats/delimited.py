"""Text files and pasted cells: the encoding, the separator and the rows."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.data.reading import limits, words
from forecasting.data.reading.dates.stamps import parse_stamp
from forecasting.data.reading.options import AmbiguousError
from forecasting.data.reading.report import Report

_SEPARATORS = {"tab": "\t", "semicolon": ";", "pipe": "|", "comma": ","}  # in order of trust
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
_COMMA_NUMBER = re.compile(r"-?(\d{1,3}(\.\d{3})*(,\d+)?|\d+(,\d+)?|\d{1,3}(,\d{3})+(\.\d+)?) ?%?")
# One space separates cells only before a number.
_SPACES = re.compile(r" {2,}| (?=[-+]?\d[\d.,eE+-]*(?: |$))")
_SAMPLE_LINES, _SAMPLE_BYTES, _LONGEST_LINE = 400, 100_000, 20_000  # for guessing
_AS_COMMON = 0.7  # a more trusted separator wins if it is in this share of its rival's lines


def decode(content: bytes, encoding: str | None, report: Report) -> str:
    """The text of a file, with plain line endings."""
    chosen = encoding or _encoding(content)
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


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    head = content[:_SAMPLE_BYTES]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if _decodes(content, "utf-8"):
        return "utf-8"
    # Detectors go astray on a few accents, so they are asked only about other alphabets.
    words = re.findall(rb"[^\n,;\t]{0,40}[\x80-\xff]{4}[^\n,;\t]{0,80}", content[:_SAMPLE_BYTES])
    if words:
        from charset_normalizer import from_bytes

        best = from_bytes(b" ".join(words)).best()
        if best and not best.encoding.startswith("utf") and _decodes(content, best.encoding):
            return best.encoding
    return "cp1252" if _decodes(content, "cp1252") else "latin-1"


def _decodes(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def split_cells(
    text: str, separator: str | None, report: Report
) -> tuple[list[Sequence[str]], str]:
    """The rows of cells, and the name of the separator between them."""
    if declared := re.match(r'"?sep=(.)"?[,;\t]*\n', text, re.IGNORECASE):
        names = {mark: name for name, mark in _SEPARATORS.items()}
        separator, text = separator or names.get(declared[1]), text[declared.end() - 1 :]
    separator = separator or _separator(text)
    report.guess("separator", separator)
    if separator == "space":
        rows: list[Sequence[str]] = [*_split_on_spaces(text)]
    else:
        mark, lines = _SEPARATORS[separator], text.count("\n") or 1
        limits.check_cells(lines, text.count(mark) // lines + 1)
        rows = _split(text, mark)
    if separator != "comma" and _lacks_corner(rows):
        rows[0] = ("", *rows[0])
    short = len(rows) > 3 and 0 < len(rows[-1]) < len(rows[-2]) == len(rows[-3])
    if short and not text.endswith("\n") and rows[-1][0].strip()[:1].isdigit():
        report.note(msg("The last line is short: the file may have been cut off."), warning=True)
    return rows, separator


def _lacks_corner(rows: list[Sequence[str]]) -> bool:
    """Whether the empty first cell of the headings was lost, as happens in pasting and in R."""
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
        return list(map(tuple, lines))  # so many lists would keep the garbage collector busy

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


def _separator(text: str) -> str:
    """The mark that splits most lines alike. Commas also occur in numbers, so they come last."""
    first = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    lines = [line[:_LONGEST_LINE] for line in first if line.strip()]
    bare = [re.sub(r'"[^"]*"', "", line) for line in lines]
    with_digits = [line for line, whole in zip(bare, lines, strict=True) if re.search(r"\d", whole)]
    shares = {
        name: sum(mark in line for line in with_digits or bare)
        for name, mark in _SEPARATORS.items()
    }
    counts = {name: sum(line.count(mark) for line in bare) for name, mark in _SEPARATORS.items()}
    best = next(
        name
        for name in _SEPARATORS
        if shares[name] >= _AS_COMMON * max(shares.values())
        or (shares[name] > 1 and counts[name] >= max(counts.values()))
    )
    if best == "comma" and _is_one_column(lines):
        return "tab"
    spaced = sum(bool(re.search(r"\S +-?\d[\d.,]*(e[-+]\d+)?$", line.strip())) for line in lines)
    if best == "comma" and shares[best] and not any(re.search(r",\D|\D,", line) for line in bare):
        return "space" if spaced > len(lines) / 2 and "," not in lines[0] else best
    return "space" if spaced > 2 * shares[best] else best


def _is_one_column(lines: list[str]) -> bool:
    """Whether the commas lie inside the numbers of a single column, as in 38,6."""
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
