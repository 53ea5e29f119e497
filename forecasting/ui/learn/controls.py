"""A lesson's controls. Their only state is the address, so a link repeats an example exactly."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text
from forecasting.data.typed_numbers import read_numbers
from forecasting.i18n import _, language, say
from forecasting.ui.common import address
from forecasting.ui.common.number_box import number_box, written
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import bound

Values = Mapping[str, Any]


@dataclass(frozen=True)
class Control:
    name: str  # in links that teachers have handed out: never rename one
    label: Message
    default: Any

    def parse(self, written: str) -> Any:
        """Return the value that an address asks for, or raise `ValueError` or `InputError`."""
        raise NotImplementedError

    def spell(self, value: Any) -> str:
        return str(value)

    def nearest(self, value: Any) -> Any:
        """Return the allowed value that is most like this one."""
        return value

    def narrowed(self, earlier: Values) -> Self:
        """This control with only what the values of the controls before it allow."""
        return self

    def widget(self, value: Any, key: str) -> None:
        raise NotImplementedError

    def draw(self, lesson: str, earlier: Values) -> Any:
        """Draw it, and give its value."""
        allowed = self.narrowed(earlier)
        value = allowed.nearest(self._read())
        allowed.widget(value, f"{lesson}:{self.name}")
        return value

    def write(self, value: Any) -> None:
        address.write(self.name, None if value == self.default else self.spell(value))

    def _read(self) -> Any:
        if self.name not in st.query_params:
            return self.default
        try:
            asked = self.parse(st.query_params[self.name])
            value = self.nearest(asked)
        except (ValueError, InputError):
            asked, value = None, self.default
        if value != asked:
            self.write(value)
            notice = _(
                "The link has a value for “{label}” that cannot be used, so it was changed.",
                label=self.label,
            )
            st.toast(notice, duration="long")
        return value


@dataclass(frozen=True)
class Slider(Control):
    low: float
    high: float
    step: float = 1
    most: Callable[[Values], int] | None = None  # a lower `high`, which other controls set

    def parse(self, written: str) -> float:
        return float(written.replace(",", "."))

    def spell(self, value: float) -> str:
        return f"{value:g}"

    def nearest(self, value: float) -> float:
        steps = round((min(max(value, self.low), self.high) - self.low) / self.step)
        return round(self.low + steps * self.step, 9)

    def narrowed(self, earlier: Values) -> Self:
        return replace(self, high=self.most(earlier)) if self.most else self

    def widget(self, value: float, key: str) -> None:
        limits = {"min_value": self.low, "max_value": self.high, "step": self.step}
        digits = "%d" if isinstance(self.step, int) else "%.1f"
        bound(st.slider, self.label, value, self.write, key, format=digits, **limits)


@dataclass(frozen=True)
class Another(Slider):
    """A button that counts, and starts again after `high`."""

    def widget(self, value: float, key: str) -> None:
        following = value + 1 if value < self.high else self.low
        st.button(say(self.label), key=key, on_click=self.write, args=(following,))


@dataclass(frozen=True)
class Switch(Control):
    def parse(self, written: str) -> bool:
        return bool(("off", "on").index(written))

    def spell(self, value: bool) -> str:
        return "on" if value else "off"

    def widget(self, value: bool, key: str) -> None:
        bound(st.toggle, self.label, value, self.write, key)


@dataclass(frozen=True)
class OptionList(Control):
    options: Mapping[str, Text] = field(hash=False)

    def parse(self, written: str) -> str:
        return written

    def nearest(self, value: str) -> str:
        return value if value in self.options else self.default

    def widget(self, value: str, key: str) -> None:
        choice(say(self.label), self.options, value, self.write, key, st.radio)


@dataclass(frozen=True)
class Several(Control):
    """Any of the numbers from 1 to `high`."""

    high: int
    most: Callable[[Values], int]

    def parse(self, written: str) -> list[int]:
        return [] if written == "none" else sorted({int(word) for word in written.split(",")})

    def spell(self, value: list[int]) -> str:
        return ",".join(map(str, sorted(value))) or "none"

    def nearest(self, value: list[int]) -> list[int]:
        return [number for number in value if 1 <= number <= self.high]

    def narrowed(self, earlier: Values) -> Self:
        return replace(self, high=self.most(earlier))

    def widget(self, value: list[int], key: str) -> None:
        numbers = range(1, self.high + 1)
        bound(st.pills, self.label, value, self.write, key, options=numbers, selection_mode="multi")


@dataclass(frozen=True)
class NumberList(Control):
    """Typed numbers that `check` accepts. Their value is the English text that a link holds."""

    check: Callable[[str], object]

    def parse(self, written: str) -> str:
        self.check(written)
        return written

    def widget(self, value: str, key: str) -> None:
        def apply(numbers: list[float] | None) -> None:
            self.write(self.parse(" ".join(f"{number:.12g}" for number in numbers or ())))

        read = partial(read_numbers, language=language())
        number_box(self.label, read_numbers(value, "en"), apply, key, read, _spaced)


def _spaced(numbers: list[float]) -> str:
    return " ".join(map(written, numbers))


@dataclass(frozen=True)
class Stages(Slider):
    """Buttons for the stages of a lesson, which are numbered from 1."""

    names: tuple[Message, ...] = ()

    def widget(self, value: float, key: str) -> None:
        choice(
            say(self.label),
            {
                place: f"{chr(ord('①') + place)} {say(name)}"
                for place, name in enumerate(self.names)
            },
            value - 1,
            lambda place: self.write(place + 1),
            key,
            st.segmented_control,
            required=True,
            label_visibility="collapsed",
        )
