"""Notes and refusals are values inside the program, and plain English outside it."""

import io
import pickle

import pytest

import forecasting as fc
from forecasting.core.messages import Message
from forecasting.data.reading import AmbiguousError

TWICE = "d,{a},b\n2019,1,1\n2020,2,2\n2020,3,2\n2021,4,4\n"


def test_a_question_keeps_its_cause_and_its_advice_apart(read):
    with pytest.raises(AmbiguousError) as asked:
        read(TWICE)
    cause = "data.csv: 2020 has two values for “{a}”: 2 and 3 (cell B4)."
    assert str(asked.value) == f"{cause} Correct the date, or set duplicates to first, last or sum."
    assert str(asked.value.question) == f"{cause} Correct the date."


@pytest.mark.parametrize("content", ["", "a\n5\n7\n", "d;a\n2019;1.234\n2020;2.345\n", TWICE])
def test_a_refusal_names_its_file_and_survives_pickling(read, content):
    with pytest.raises(fc.InputError) as refused:
        read({"{x}.csv": content})
    error = refused.value
    assert error.message.part == ("{x}.csv",) and error.args == (str(error.message),)
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), copy.args, vars(copy)) == (type(error), error.args, vars(error))


def test_the_refusal_of_an_open_file_does_not_hold_the_file(tmp_path):
    with (tmp_path / "a.csv").open("w") as file, pytest.raises(fc.InputError) as refused:
        fc.read_table(file)
    assert "cannot be opened" in str(pickle.loads(pickle.dumps(refused.value)))


def test_like_items_are_gathered_once_and_warned_of_in_plain_text(read):
    content = "d,a\n" + "".join(f"{2000 + n},{n if n % 3 else 'oops'}\n" for n in range(1, 20))
    reading = read({"a.csv": content, "b.csv": content})
    assert all(isinstance(note, Message) for note in reading.notes)
    with pytest.warns(UserWarning) as caught:
        fc.read_table(io.StringIO(content))
    cells = ", ".join(f"“oops” in B{row}" for row in (4, 7, 10, 13))
    expected = f"Not numbers, so read as gaps: {cells} and 2 more."
    assert [str(warning) for warning in reading.warnings] == [expected]
    assert [warning.message.args for warning in caught] == [(expected,)]
