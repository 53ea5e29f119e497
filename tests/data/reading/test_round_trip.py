"""Any table, written in any supported shape and locale, reads back equal."""

import random

import numpy as np
import pandas as pd
import pytest

from forecasting.core.errors import InputError
from forecasting.data.reading import AmbiguousError

BULAN = "Januari Pebruari Maret April Mei Juni Juli Agustus September Oktober Nopember Desember"
BULAN = BULAN.split()
ROMAN = ["I", "II", "III", "IV"]
NAMES = ["Australia", "Côte d'Ivoire", "Korea, Republic of", "Kab. Badung", "Total", "USA"]


def day(form, end=False):
    return lambda p: (p.end_time if end else p.start_time).strftime(form)


def excel_date(p):
    return p.start_time.date()


DAYS = [day("%Y-%m-%d"), day("%d/%m/%Y"), day("%m/%d/%Y"), day("%d-%b-%y"), day("%B %d, %Y")]
DAYS += [day("%Y%m%d"), day("%d.%m.%Y", end=True), day("%Y-%m-%d 00:00:00"), excel_date]
SPELLINGS = {
    "Y": [str, lambda p: p.year, day("%Y-%m-%d"), day("%Y-12-31"), lambda p: f"{p}*"],
    "Q": [
        *(str, day("%b-%Y", end=True), day("%Y-%m-%d"), day("%d/%m/%Y", end=True), excel_date),
        lambda p: f"{p.year} Q{p.quarter}",
        lambda p: f"Q{p.quarter}-{p.year}",
        lambda p: f"Triwulan {ROMAN[p.quarter - 1]} {p.year}",
    ],
    "M": [
        *DAYS,
        *map(day, ["%Y-%m", "%b-%y", "%YM%m", "%Y%b", "%Y%m", "%B %Y", "%m/%Y", "%y-%b", "%Y %b"]),
        lambda p: f"{BULAN[p.month - 1]} {p.year}",
        lambda p: p.year * 100 + p.month,
    ],
    "W": [*DAYS, day("%G-W%V")],
    "D": DAYS,
}
PARTS = {
    "M": [day("%b"), day("%B"), lambda p: BULAN[p.month - 1].upper(), lambda p: p.month],
    "Q": [lambda p: f"Q{p.quarter}", lambda p: f"Triwulan {ROMAN[p.quarter - 1]}"],
}


def some_table(rng, freq, width):
    start = pd.Timestamp(rng.randint(1960, 1995), rng.randint(1, 12), rng.randint(1, 28))
    index = pd.period_range(start, periods=rng.randint(30, 45), freq=freq, name="date")
    low, high = rng.choice([(0, 13), (1900, 2100), (0, 3e6), (-500, 500), (20_000, 50_000)])
    values = np.array([[rng.uniform(low, high) for _ in range(width)] for _ in index])
    values = values.round(rng.choice([0, 0, 1, 2]))
    for _ in range(rng.choice([0, 3])):
        values[rng.randrange(1, len(index) - 1), rng.randrange(width)] = np.nan
    return pd.DataFrame(values, index, rng.sample(NAMES, width))


def number_writer(rng, kind):
    blank = rng.choice(["", "-", ":", "..", "n/a"])
    form = rng.choice(["{:.2f}", "{:,.2f}", "Rp {:,.2f}", "{:.2f} %", "{:.2f} p", "{:.10g}", None])
    swap = str.maketrans(".,", ",.") if rng.random() < 0.5 else {}
    if form is None or (len(kind) > 1 and rng.random() < 0.7):
        return lambda value: blank if np.isnan(value) else value
    return lambda value: blank if np.isnan(value) else form.format(value).translate(swap)


def tidy(rng, table, cell):
    spell = rng.choice(SPELLINGS[table.index.freqstr[0]])
    rows = [[spell(p), *map(cell, row)] for p, row in zip(table.index, table.values, strict=True)]
    return [["Period", *table.columns], *rows[:: rng.choice([1, -1])]]


def numbered(rng, table, cell):
    return [[number or "No", *row] for number, row in enumerate(tidy(rng, table, cell))]


def long(rng, table, cell):
    (_, *names), *rows = tidy(rng, table, cell)
    body = [[row[0], name, "persons", row[1 + at]] for row in rows for at, name in enumerate(names)]
    if rng.random() < 0.5:
        body.sort(key=lambda row: row[1])
    return [["Date", "Origin", "Unit", "Value"], *body]


def split_date(rng, table, cell):
    part, once = rng.choice(PARTS[table.index.freqstr[0]]), rng.random() < 0.5
    rows = [["Tahun", "Bulan" if table.index.freqstr == "M" else "Triwulan", *table.columns]]
    for p, row in zip(table.index, table.values, strict=True):
        repeated = once and p != table.index[0] and (p - 1).year == p.year
        rows.append(["" if repeated else p.year, part(p), *map(cell, row)])
    return rows


def by_year(rng, table, cell, part=None, years=None):
    y, freq = table.iloc[:, 0], table.index.freqstr[0]
    part, years = part or rng.choice(PARTS[freq]), years or sorted(set(y.index.year))
    cycles = [y.reindex(pd.period_range(f"{n}-01", f"{n}-12", freq=freq)) for n in years]
    rows = [[part(p), *(cell(c.iloc[at]) for c in cycles)] for at, p in enumerate(cycles[0].index)]
    return [["Period", *years], *rows, ["Total", *(cell(c.sum()) for c in cycles)]]


def stacked(rng, table, cell):
    part, years = rng.choice(PARTS[table.index.freqstr[0]]), sorted(set(table.index.year))
    first, second = (by_year(rng, table, cell, part, own) for own in (years[:2], years[2:]))
    return [*first, [], *second]


def turned(rows):
    width = max(map(len, rows))
    return [list(row) for row in zip(*(r + [""] * (width - len(r)) for r in rows), strict=True)]


@pytest.mark.parametrize("shape", [tidy, numbered, long, split_date, by_year, stacked])
@pytest.mark.parametrize("across", [False, True], ids=["down", "across"])
def test_a_written_table_reads_back_equal(shape, across, read, write):
    for seed in range(40):
        rng = random.Random(f"{shape.__name__} {across} {seed}")
        freq = rng.choice("YQMMMWD" if shape in (tidy, numbered, long) else "MMQ")
        width = 1 if shape in (by_year, stacked) else rng.randint(1 + (shape is long), 4)
        table = some_table(rng, freq, width)
        kind = rng.choice([",", ",", ";", ";", "\t", "\t", "xlsx", "xls"] if seed else ["ods"])
        rows = shape(rng, table, number_writer(rng, kind))
        rows = turned(rows) if across else rows
        if rng.random() < 0.5:
            rows = [["Visitors, by origin"], [], *rows, [], ["Source: Statistics office, 2024"]]
        encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
        content = write(kind, {"Sheet1": rows}, encoding, rng.choice(["\n", "\r\n", "\r"]))
        about = f"seed {seed}: {[row[:6] for row in rows[:7]]}"
        try:
            result = read(content).table
        except AmbiguousError as error:
            pytest.fail(f"{error} {about}")
        assert result.shape == table.shape, about
        if freq == "W":  # a week is named after the weekday on which the file dates it
            assert abs((result.index[0].start_time - table.index[0].start_time).days) < 7, about
        else:
            assert result.index.equals(table.index), about
        if shape not in (by_year, stacked):
            assert set(result.columns) == set(table.columns), about
            result = result[table.columns]
        np.testing.assert_allclose(result.to_numpy(), table.to_numpy(), rtol=1e-12, err_msg=about)


TITLE = "Visitors by origin"
FOOTERS = [
    ["Source: Statistics office", 2031],
    ["Statistical Yearbook 2031"],
    ["Revised", "", 2031],
    ["", "", 2031],
    ["1)", "Figures before 1999 are estimates"],
    ["Base year", 2015],
]


def mixed(rng, table, cell):
    """Dates whose spelling changes once, or at every row."""
    spells, switch = rng.sample(SPELLINGS["M"], 2), rng.randrange(2, len(table) - 2)
    is_random = rng.random() < 0.3
    dates = [
        spells[rng.random() < 0.5 if is_random else n > switch](p)
        for n, p in enumerate(table.index)
    ]
    rows = [[date, *map(cell, row)] for date, row in zip(dates, table.values, strict=True)]
    return rng.choice([list, turned])([["Period", *table.columns], *rows])


def paged(rng, table, cell):
    """A table that repeats its headings, and perhaps its title, on each page."""
    head, *body = rng.choice([tidy, long, split_date, lambda *given: turned(tidy(*given))])(
        rng, table, cell
    )
    size, rows = rng.randint(len(body) // 4 + 1, len(body) // 2 + 1), []
    between = rng.choice([[], [[]], [[], ["Page 2"], [], [f"{TITLE} (continued)"]], [[2], [TITLE]]])
    for start in range(0, len(body), size):
        rows += [*between * bool(start), head, *body[start : start + size]]
    return rows


def in_blocks(rng, table, cell):
    """Stacked blocks of periods, each with its own spelling and direction."""
    cut = rng.randrange(8, len(table) - 8)
    first, second = (
        rng.choice([list, turned])(tidy(rng, part, cell)) for part in (table[:cut], table[cut:])
    )
    return [*first, [], *second]


def year_by_year(rng, table, cell):
    """A block for each year, which only its title names."""
    rows, part = [], rng.choice(PARTS["M"][:3])
    for year, own in table.groupby(table.index.year):
        block = [[part(p), *map(cell, row)] for p, row in zip(own.index, own.values, strict=True)]
        rows += [[f"Year {year}"], ["Month", *table.columns], *block, []]
    return rows


def side_sheet(rng, table):
    years = sorted(set(table.index.year))
    return rng.choice(
        [
            [["Dimension", "Label"], *(["Time", year] for year in years)],
            [["Code", "Label"], *([p.year * 100 + p.month, str(p)] for p in table.index)],
            [["Notes"], ["Released", 2031], ["Tables", 1]],
            [["Month", "Position"], *([str(p), n + 1] for n, p in enumerate(table.index))],
        ]
    )


@pytest.mark.parametrize("shape", [mixed, paged, in_blocks, year_by_year])
def test_an_untidy_table_reads_back_equal_or_is_refused(shape, read, write, seeds=range(60)):
    refused = []
    for seed in seeds:
        rng = random.Random(f"{shape.__name__} {seed}")
        table = some_table(rng, "M", rng.randint(2, 5))
        kind = rng.choice([";", "\t", "xlsx", "xlsx"])
        rows = [[TITLE], [], *shape(rng, table, number_writer(rng, kind)), []]
        sheets = {"Data": rows + rng.sample(FOOTERS, rng.randint(0, 2))}
        if kind == "xlsx" and rng.random() < 0.5:
            sheets = {"Structure": side_sheet(rng, table), **sheets}
        about = f"seed {seed}: {[row[:5] for row in sheets['Data'][2:6] + sheets['Data'][-4:]]}"
        try:
            result = read(write(kind, sheets)).table
        except InputError as refusal:
            refused.append(f"{refusal} {about}")
            continue
        assert result.index.equals(table.index) and set(result) == set(table), about
        np.testing.assert_allclose(result[table.columns], table, rtol=1e-12, err_msg=about)
    assert len(refused) <= len(seeds) / 10, refused


LABELS = [
    ["Norland", "Sudland", "Côte d'Ivoire", "Estmark"],
    ["Port Alfa", "Port Beta", "Kuala Namu (U)"],
    ["Kopi", "Kakao", "[09] Teh, hijau"],
]
LEVELS = ["Country", "Port", "Product"]


def some_tree(rng, depth, level=0):
    """Paths in the order of a pivot table, which puts a blank label first among its siblings."""
    if level == depth:
        return [()]
    labels = rng.sample(LABELS[level], rng.randint(2 if level == 0 else 1, 3))
    labels = [""] * (rng.random() < 0.4) + labels
    return [(label, *rest) for label in labels for rest in some_tree(rng, depth, level + 1)]


def written_once(paths):
    """Each label only where it, or one outside it, changes."""
    return [
        [
            "" if before and path[: at + 1] == before[: at + 1] else label
            for at, label in enumerate(path)
        ]
        for before, path in zip([None, *paths], paths, strict=False)
    ]


def over_columns(rng, series, names, write_labels):
    labels = turned(list(map(list, write_labels(list(series)))))
    dates = next(iter(series.values())).index
    heads = [[name, *row] for name, row in zip(names, labels, strict=True)]
    return heads + [[str(p), *(y.fillna("-")[p] for y in series.values())] for p in dates]


def beside_rows(rng, series, names, write_labels):
    cells = [(path, str(p), value) for path, y in series.items() for p, value in y.dropna().items()]
    labels = write_labels([path for path, _, _ in cells])
    body = [[*own, date, value] for own, (_, date, value) in zip(labels, cells, strict=True)]
    return [[*names, "Month", "Value"], *body]


@pytest.mark.parametrize("shape", [over_columns, beside_rows])
@pytest.mark.parametrize("across", [False, True], ids=["down", "across"])
@pytest.mark.parametrize("write_labels", [written_once, list], ids=["once", "in full"])
def test_a_tree_of_headings_with_blanks_reads_back_equal(shape, across, write_labels, read, write):
    for seed in range(60):
        rng = random.Random(f"{shape.__name__} {across} {seed}")
        depth = rng.randint(2, 3)
        paths = [path for path in some_tree(rng, depth) if any(path)]
        if any(len(set(labels)) == 1 for labels in zip(*paths, strict=True)):
            continue  # a label that all series share is a title
        index = pd.period_range("2023-09", periods=rng.randint(4, 9), freq="M", name="date")
        share = rng.choice([1, 1, 0.4])  # of the months in which there was trade
        series = {}
        for path in paths:
            months = rng.sample(list(index), max(1, round(share * len(index))))
            series[path] = pd.Series({p: rng.randint(60, 900) + 0.5 for p in months}).reindex(index)
        rows = shape(
            rng, {p: y.astype(object) for p, y in series.items()}, LEVELS[:depth], write_labels
        )
        content = write(rng.choice([",", ";", "xlsx"]), {"S": turned(rows) if across else rows})
        reading, about = read(content), f"seed {seed}: {paths}"
        found = {reading.about.path_of(name): y.reindex(index) for name, y in reading.table.items()}
        assert list(found) == paths and reading.about.levels == tuple(LEVELS[:depth]), about
        for path, y in series.items():
            np.testing.assert_array_equal(found[path], y, about)
