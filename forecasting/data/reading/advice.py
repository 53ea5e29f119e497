"""Trying the advice of a refusal before it is offered."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from forecasting.core.errors import InputError
from forecasting.core.messages import joined, msg
from forecasting.data.reading.formats.cells import Sheet
from forecasting.data.reading.formats.delimited import SEPARATORS
from forecasting.data.reading.options import AmbiguousError, ReadOptions

# The values that are tried for each override. Any one first period shows as much as another.
_TRIALS: Mapping[str, Sequence[str]] = {
    "start": ["2001-01"],
    "frequency": ["monthly", "daily"],
    "date_order": ["dmy", "mdy", "ymd", "ydm"],
    "decimal": ["point", "comma"],
    "duplicates": ["last"],
    "encoding": ["cp932", "cp1251", "cp949", "gb18030", "cp874", "cp1250"],
}
# These settle how a cell is read. The others settle which cells are, and so may leave some out.
_OF_CELLS = ("date_order", "decimal", "duplicates")
_MOST_QUESTIONS = 3  # one after another
_SAMPLE = 50  # rows that show which other separators occur
_MARK = msg("Mark the dates, names and values that you want.")


def checked(
    question: AmbiguousError,
    options: ReadOptions,
    is_whole: Callable[[ReadOptions], bool],
    sheets: Sequence[Sheet],
) -> InputError:
    """Return a refusal as it is if following its advice gives a table, and else without it.

    Args:
        question: The refusal.
        options: The overrides under which it arose.
        is_whole: Reads the files again, and tells whether every number was explained.
        sheets: The files' sheets, as far as they could be opened.
    """
    cells = "".join(str(cell) for sheet in sheets for row in sheet.rows[:_SAMPLE] for cell in row)
    separators = [name for name, mark in {**SEPARATORS, "space": " "}.items() if mark in cells]
    names = [sheet.name for sheet in sheets[:_MOST_QUESTIONS]]
    trials = {**_TRIALS, "sheet": names, "separator": separators or ["comma"]}

    def can_be_settled(option: str, given: ReadOptions, asked: tuple[str, ...]) -> bool:
        if option in asked or len(asked) == _MOST_QUESTIONS:
            return False
        for value in trials[option]:
            tried = given.but(**{option: value})
            try:
                if is_whole(tried) or all(each in _OF_CELLS for each in (*asked, option)):
                    return True
            except AmbiguousError as further:
                if can_be_settled(further.option, tried, (*asked, option)):
                    return True
            except InputError:
                continue
        return False

    if can_be_settled(question.option, options, ()):
        return question
    can_mark = sheets and not options.has_marks and question.option not in _OF_CELLS
    remedy = "" if question.option == "duplicates" else question.remedy  # which advises it too
    return InputError(
        replace(
            joined([question.cause, remedy, _MARK if can_mark else ""]), part=question.message.part
        )
    )
