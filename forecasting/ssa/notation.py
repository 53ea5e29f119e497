"""Groups of components as people type them: ``1 | 2-3 | 4,5``."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, TypeAlias

from forecasting.core.errors import InputError
from forecasting.core.messages import msg

Groups: TypeAlias = tuple[tuple[int, ...], ...]

MAX_COMPONENTS = 1000
_EXAMPLE = msg("Write groups like 1 | 2-3 | 4,5.")


def parse_groups(text: str, count: int = MAX_COMPONENTS) -> Groups:
    """Read typed groups, given that there are `count` components."""
    pieces = [piece for piece in re.split(r"[|;]", text) if piece.strip()]
    return check_groups([_parse_group(piece, count) for piece in pieces], count)


def _parse_group(text: str, count: int) -> list[int]:
    members: list[int] = []
    for word in re.sub(r"\s*[-–:]\s*", "-", text).replace(",", " ").split():
        match = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", word)
        if not match:
            raise InputError(
                "{word!r} is not a component number or a range. {example}",
                word=word,
                example=_EXAMPLE,
            )
        first, last = int(match[1]), int(match[2] or match[1])
        if last < first:
            raise InputError(
                "The range {word} runs backwards. Write {last}-{first}.",
                word=word,
                last=last,
                first=first,
            )
        _check_number(last, count)
        members.extend(range(first, last + 1))
    return members


def check_groups(groups: Any, count: int = MAX_COMPONENTS) -> Groups:
    """Return groups as sorted tuples, after checking that each component exists, once."""
    if isinstance(groups, str):
        return parse_groups(groups, count)
    if not isinstance(groups, Iterable):
        raise InputError(
            "groups={groups!r} must be lists of numbers, such as [[1], [2, 3]].", groups=groups
        )
    checked = [list(group) if isinstance(group, Iterable) else [group] for group in groups]
    if not checked or not all(checked):
        raise InputError("Every group needs at least one component. {example}", example=_EXAMPLE)
    seen = set()
    for number in (number for group in checked for number in group):
        _check_number(number, count)
        if number in seen:
            raise InputError(
                "Component {number} is listed twice. It can be in one group only.", number=number
            )
        seen.add(number)
    return tuple(tuple(sorted(int(number) for number in group)) for group in checked)


def _check_number(number: Any, count: int) -> None:
    if not isinstance(number, Integral) or not 1 <= int(number) <= count:
        raise InputError(
            "There is no component {number!r}: they are numbered 1 to {count}.",
            number=number,
            count=count,
        )


def runs_in(group: Sequence[int]) -> list[list[int]]:
    """Return the runs of consecutive numbers: ``[2, 3, 4, 7]`` gives ``[[2, 3, 4], [7]]``."""
    runs: list[list[int]] = []
    for number in sorted(group):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return runs


def format_group(group: Sequence[int]) -> str:
    """Write a group with ranges: ``[2, 3, 4, 7]`` gives ``2-4,7``."""
    runs = runs_in(group)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def format_groups(groups: Sequence[Sequence[int]]) -> str:
    """Write groups in the notation that `parse_groups` reads."""
    return " | ".join(map(format_group, groups))
