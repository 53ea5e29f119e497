"""Cells that are read in bulk come out exactly as they would one by one."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.data.reading.layout import grid

DATES = r"\d{4}[-/]\d\d[-/]\d\d([ T]\d\d:\d\d)?|\d\d?[-/.]\d\d?[-/.][12]\d{3}"
NUMBERS = r" ?[-+]?\d{0,4}([., ]\d{3}){0,3}([.,]\d{0,18})?-? ?"
CELLS = st.one_of(
    st.from_regex(DATES.replace(r"\d", "[0-9]"), fullmatch=True),
    st.from_regex(NUMBERS.replace(r"\d", "[0-9]"), fullmatch=True),
    st.text("0019+-.,/: TZe٣", max_size=12),
    st.floats(allow_nan=False).map(repr),
)


@settings(max_examples=300)
@given(st.lists(CELLS, max_size=30))
def test_patterns_keep_the_rules_for_one_cell(cells):
    tokens = grid.Tokens.of(np.array(["", *cells], object))
    for code, cell in enumerate(cells, 1):
        kind, point, comma, stamp = grid._parse(grid.cell_text(cell))
        assert tokens.kind[code] == kind, cell
        np.testing.assert_array_equal(
            [tokens.point[code], tokens.comma[code]], [point, comma], cell
        )
        assert tuple(field[code] for field in vars(tokens.stamps).values()) == stamp, cell
