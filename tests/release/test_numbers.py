"""A model whose settings are all given keeps its numbers."""

import json

import numpy as np
import pytest

from tests.release.cases import CASES, NUMBERS, numbers_of

RELEASED = json.loads(NUMBERS.read_text())


def test_no_pinned_case_was_dropped():
    assert list(CASES) == list(RELEASED)


@pytest.mark.parametrize("name", CASES)
def test_the_numbers_are_those_of_the_release(name):
    found = numbers_of(name)
    for label, released in RELEASED[name].items():
        allowed = CASES[name].tolerance * np.abs(released).max()
        np.testing.assert_allclose(found[label], released, rtol=0, atol=allowed, err_msg=label)
