"""Small look-alikes of the files that statistics offices and analysts make. All figures are made up."""

import datetime

import pytest

from forecasting.data.reading import AmbiguousError
from forecasting.errors import InputError

BULAN = "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember"
BULAN = BULAN.split()
_ = None


def contents(table):
    """``("2019-01", {"a": [1, None, 3]})``: the first period, and every series."""
    series = {name: [_ if v != v else v for v in table[name]] for name in table}
    return str(table.index[0]), series


TEXTS = {
    "no header": ("2019-01,5\n2019-02,6\n2019-03,0\n", "2019-01", {"data": [5, 6, 0]}),
    "no header, two series": ("2019,5,1\n2020,6,2\n", "2019", {"Column B": [5, 6], "Column C": [1, 2]}),
    "a missing row is a gap": ("d,a\n2019-01,5\n2019-02,6\n2019-04,8\n", "2019-01", {"a": [5, 6, _, 8]}),
    "values that look like years": (
        "a,month\n2001,2019-01\n2002,2019-02\n2003,2019-03\n", "2019-01", {"a": [2001, 2002, 2003]}),
    "values that count up": ("d,a,b\n2019,1,7\n2020,2,9\n2021,3,8\n", "2019", {"a": [1, 2, 3], "b": [7, 9, 8]}),
    "FRED": (
        "observation_date,XTEXVA01\n2019-01-01,1.5\n2019-04-01,.\n2019-07-01,2.25\n",
        "2019Q1", {"XTEXVA01": [1.5, _, 2.25]}),
    "Eurostat TSV": (
        "freq,unit,geo\\TIME_PERIOD\t2019-11 \t2019-12 \t2020-01 \n"
        "M,NR,AT\t10 \t11 p\t: \nM,NR,BE\t: c\t21 be\t22.5 \n",
        "2019-11", {"M,NR,AT": [10, 11, _], "M,NR,BE": [_, 21, 22.5]}),
    "SDMX": (
        "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,UNIT_MULT\n"
        + "".join(f"ESTAT:T(1.0),12/03/24 23:00:00,Q,{geo},2019-Q{q},{base + q},{'p' * (q == 3)},3\n"
                  for geo, base in (("AT", 10), ("BE", 20)) for q in (1, 2, 3)),
        "2019Q1", {"AT": [11, 12, 13], "BE": [21, 22, 23]}),
    "OECD, with codes and names": (
        "LOCATION,Country,TIME,Time,PowerCode Code,Value,Flags\n"
        + "".join(f"{geo},2019-0{m},{name}-2019,6,{base + m},\n"
                  for geo, base in (("AUS,Australia", 10), ("IDN,Indonesia", 20))
                  for m, name in enumerate(["Jan", "Feb", "Mar"], 1)),
        "2019-01", {"Australia": [11, 12, 13], "Indonesia": [21, 22, 23]}),
    "ONS": (
        '"Title","Visits: thousands"\n"CDID","GMAA"\n"PreUnit",""\n"Unit","000"\n'
        '"Release date","21-05-2020"\n"Next release","22 July 2020"\n"Important notes",""\n'
        '"2018","90"\n"2019","99"\n"2019 Q1","6"\n"2019 Q2","15"\n'
        + "".join(f'"2019 {m}","{n}"\n' for n, m in enumerate(["JAN", "FEB", "MAR", "APR"], 1)),
        "2019-01", {"Visits: thousands": [1, 2, 3, 4]}),
    "World Bank": (
        '"Data Source","WDI",\n\n"Last Updated Date","2020-03-01",\n\n'
        '"Country Name","Country Code","Indicator Name","1994","1995","1996",\n'
        '"Aruba","ABW","Arrivals","","6","7",\n"Chad","TCD","Arrivals","","","",\n'
        '"Morocco","MAR","Arrivals","","2001","2002",\n',
        "1995", {"Aruba": [6, 7], "Morocco": [2001, 2002]}),
    "World Bank DataBank": (
        "Series Name,Series Code,Country Name,Country Code,2018 [YR2018],2019 [YR2019]\n"
        "Arrivals,ST.A,Fiji,FJI,1,2\nArrivals,ST.A,Peru,PER,..,4\nExports,NE.X,Fiji,FJI,5,6\n"
        "Exports,NE.X,Peru,PER,7,8\n,,,,,\nLast Updated: 12/16/2024,,,,,\n",
        "2018", {"Arrivals · Fiji": [1, 2], "Arrivals · Peru": [_, 4], "Exports · Fiji": [5, 6],
                 "Exports · Peru": [7, 8]}),
    "BPS, two years across": (
        "Kebangsaan,Kunjungan,,,,,\n,2018,,,2019,,\n,November,Desember,Tahunan,Januari,Februari,Tahunan\n"
        "Jepang,1,2,3,4,5,9\nCina,6,-,6,8,9,17\n",
        "2018-11", {"Jepang": [1, 2, 4, 5], "Cina": [6, _, 8, 9]}),
    "SEKI: yearly columns, then months under a year at the end": (
        "No;Keterangan;2017;2018;;;2019;;2020*;Items\n;;;;Okt;Nov;Des;Jan;Feb;\n"
        "1;Ekspor;90;95;1;2;3;4;5;Exports\n2;Impor;80;85;6;7;8;9;10;Imports\n",
        "2019-10", {"Ekspor": [1, 2, 3, 4, 5], "Impor": [6, 7, 8, 9, 10]}),
    "quarters with a yearly total": (
        "Uraian;2018;;;;;2019;\n;I;II;III;IV;Jumlah;I;II\nPDB;1;2;3;4;10;5;6\n",
        "2018Q1", {"PDB": [1, 2, 3, 4, 5, 6]}),
    "a year's row heads its months": (
        "Periode,Ekspor\n2017,90\n2018,3\nNov,1\nDes,2\n2019,7\nJan,3\nFeb,4\n",
        "2018-11", {"Ekspor": [1, 2, 3, 4]}),
    "a year's row totals its months": (
        "Periode,Ekspor\nNov,1\nDes,2\n2018,3\nJan,3\nFeb,4\n2019,7\n", "2018-11", {"Ekspor": [1, 2, 3, 4]}),
    "the year only with January": (
        "d,a\nNov,1\nDec,2\n2019 Jan,3\nFeb,4\n", "2018-11", {"a": [1, 2, 3, 4]}),
    "totals between the years": (
        "Year,Month,a\n2018,Nov,1\n2018,Dec,2\n2018,Total,3\n2019,Jan,3\n2019,Feb,4\nTotal 2019,,7\n",
        "2018-11", {"a": [1, 2, 3, 4]}),
    "month 13 is a total": (
        "year,period,value\n2018,M11,1\n2018,M12,2\n2018,M13,3\n2019,M01,4\n", "2018-11", {"value": [1, 2, 4]}),
    "year, month and day": (
        "year,month,day,a\n2019,1,30,1\n2019,1,31,2\n2019,2,1,3\n2019,2,2,4\n2019,2,3,5\n",
        "2019-01-30", {"a": [1, 2, 3, 4, 5]}),
    "blocks side by side": (
        "2018,,,2019,\nBulan,Wisman,,Bulan,Wisman\nNov,1,,Jan,3\nDes,2,,Feb,4\n",
        "2018-11", {"Wisman": [1, 2, 3, 4]}),
    "dated series side by side": (
        "date,a,date,b\n2019-01,1,2019-02,5\n2019-02,2,2019-03,6\n2019-03,3,,\n",
        "2019-01", {"a": [1, 2, 3], "b": [_, 5, 6]}),
    "stacked blocks with months across": (
        "Tahun 2018\nNo,Negara,Nov,Des,Total\n1,Jepang,1,2,3\n2,Cina,5,6,11\n\n"
        "Tahun 2019\nNo,Negara,Jan,Feb,Total\n1,Cina,7,8,15\n2,Jepang,3,4,7\n",
        "2018-11", {"Jepang": [1, 2, 3, 4], "Cina": [5, 6, 7, 8]}),
    "stacked blocks of two subjects": (
        "Japan\nMonth,2018,2019\nJan,1,3\nFeb,2,4\n\nChina\nMonth,2018,2019\nJan,5,7\nFeb,6,8\n",
        "2018-01", {"Japan": [1, 2, *[_] * 10, 3, 4], "China": [5, 6, *[_] * 10, 7, 8]}),
    "measures under each year, and growth": (
        "Bulan,2018,,2019,,Growth (%)\n,Ekspor,Impor,Ekspor,Impor,\nNov,1,5,3,7,200\nDes,2,6,4,8,100\n",
        "2018-11", {"Ekspor": [1, 2, *[_] * 10, 3, 4], "Impor": [5, 6, *[_] * 10, 7, 8]}),
    "years under each measure": (
        "Bulan,Ekspor,,Impor,\n,2018,2019,2018,2019\nNov,1,3,5,7\nDes,2,4,6,8\n",
        "2018-11", {"Ekspor": [1, 2, *[_] * 10, 3, 4], "Impor": [5, 6, *[_] * 10, 7, 8]}),
    "a growth column that names a year": (
        "Month,2018,2019,Change 2019 (%)\nNov,1,3,200\nDec,2,4,100\n",
        "2018-11", {"data": [1, 2, *[_] * 10, 3, 4]}),
    "measures under each month": (
        "Port,Jan 2019,,Feb 2019,\n,In,Out,In,Out\nBenoa,1,2,3,4\nKuta,5,6,7,8\n",
        "2019-01", {"In · Benoa": [1, 3], "In · Kuta": [5, 7], "Out · Benoa": [2, 4], "Out · Kuta": [6, 8]}),
    "sections of rows": (
        ",2018,2019\nExports,,\nOil,1,2\nOther,3,4\nImports,,\nOil,5,6\nOther,7,8\nGrowth (%),1,1\n",
        "2018", {"Exports · Oil": [1, 2], "Exports · Other": [3, 4], "Imports · Oil": [5, 6],
                 "Imports · Other": [7, 8]}),
    "a heading in two rows": (
        ",Air,,Sea\nMonth,Men,Women,Men\n(1),(2),(3),(4)\n2019-01,1,2,3\n2019-02,4,5,6\n",
        "2019-01", {"Air · Men": [1, 4], "Air · Women": [2, 5], "Sea · Men": [3, 6]}),
    "numeric codes as labels": (
        "hs,period,usd\n" + "".join(f"{hs},20190{m},{hs + m}\n" for hs in (10, 20) for m in (1, 2, 3)),
        "2019-01", {"10": [11, 12, 13], "20": [21, 22, 23]}),
    "remarks do not split a series": (
        "d,a,event\n2019-01,1,\n2019-02,2,Nyepi\n2019-03,3,flood\n", "2019-01", {"a": [1, 2, 3]}),
    "money supply is no month": ("Item,2018,2019\nM1,1,2\nM2,3,4\n", "2018", {"M1": [1, 2], "M2": [3, 4]}),
    "section numbers are no quarters": (
        "No,Item,2018,2019\nI,Goods,1,2\nII,Services,3,4\n", "2018", {"Goods": [1, 2], "Services": [3, 4]}),
    "footnotes on years": (
        "Bulan,2018*),2019r,20201)\nDes,1,2,3\nNov,4,5,6\n", "2018-11",
        {"data": [4, 1, *[_] * 10, 5, 2, *[_] * 10, 6, 3]}),
    "a year in its own column and row": (
        "Tahun,Bulan,a\n2018,,3\n,Nov,1\n,Des,2\n2019,,7\n,Jan,3\n,Feb,4\n", "2018-11", {"a": [1, 2, 3, 4]}),
    "two subjects under one year": (
        "2019\nExports\nJan,1\nFeb,2\nMar,3\nImports\nJan,5\nFeb,6\nMar,7\n", "2019-01",
        {"Exports": [1, 2, 3], "Imports": [5, 6, 7]}),
    "commodity codes that look like years": (
        "Exports in 2019\nHS,Jan,Feb\n1511,1,2\n2001,3,4\n2701,5,6\n", "2019-01",
        {"1511": [1, 2], "2001": [3, 4], "2701": [5, 6]}),
    "full-width digits": ("d,a\n2019,１２.５\n2020,3\n", "2019", {"a": [12.5, 3]}),
    "financial years": ("Year,a\n2010-11,1\n2011-12,2\n2012-13,3\n", "2010", {"a": [1, 2, 3]}),
    "months under financial years": (
        "Month,2018/19\nNov,1\nDec,2\nJan,3\nFeb,4\n", "2018-11", {"data": [1, 2, 3, 4]}),
    "two-digit years of the last century": ("d,a\nDec-49,1\nJan-50,2\n", "1949-12", {"a": [1, 2]}),
    "two-digit years across 2000": ("d,a\nDes-99,1\nJan-00,2\n", "1999-12", {"a": [1, 2]}),
    "Excel's day numbers": ("date,a\n43466,1\n43497,2\n43525,3\n", "2019-01", {"a": [1, 2, 3]}),
    "R's time": ('"","time","x"\n"1",2019.75,4\n"2",2020,7\n"3",2020.25,5\n', "2019Q4", {"x": [4, 7, 5]}),
    "year.month": ("d,a\n2019.09,1\n2019.1,2\n2019.11,3\n", "2019-09", {"a": [1, 2, 3]}),
    "start and end dates": (
        "from,to,a\n2019-01-01,2019-01-31,1\n2019-02-01,2019-02-28,2\n", "2019-01", {"a": [1, 2]}),
    "working days": (
        "d,a\n2019-01-03,1\n2019-01-04,2\n2019-01-07,3\n2019-01-08,4\n", "2019-01-03", {"a": [1, 2, _, _, 3, 4]}),
    "last working days of months": (
        "d,a\n31/01/2019,1\n28/02/2019,2\n29/03/2019,3\n", "2019-01", {"a": [1, 2, 3]}),
    "spelled numbers": (
        "d;a\n2015;Rp 1.234.567,5\n2016;(12,5)\n2017;1 234\n2018;−3\n2019;12%\n2020;7*\n2021;1.500\n2022;Rp5.000,-\n",
        "2015", {"a": [1234567.5, -12.5, 1234, -3, 12, 7, 1500, 5000]}),
    "hundreds beside thousands": ("d;a\n2019;987\n2020;1.023\n", "2019", {"a": [987, 1023]}),
    "Excel's separator line": ("sep=;\nd;a\n2019;1,5\n2020;2\n", "2019", {"a": [1.5, 2]}),
    "cells apart by spaces": ("Month Arrivals\nJan 2019 15\nFeb 2019 16\nMar 2019 17\n", "2019-01", {"Arrivals": [15, 16, 17]}),
    "a web page named .xls": (
        '<html><table><tr><th rowspan=2>Wilayah</th><th colspan=2>2019</th></tr>'
        "<tr><th>Januari</th><th>Februari</th></tr><tr><td>Bali</td><td>1<sup>2</sup></td>"
        "<td>2&nbsp;500</td></tr></table></html>", "2019-01", {"Bali": [1, 2500]}),
}  # fmt: skip


@pytest.mark.parametrize("case", TEXTS)
def test_layouts(case, read):
    text, first, series = TEXTS[case]
    assert contents(read(text).table) == (first, series)


def test_a_sheet_per_year_with_a_cover(read, write):
    sheets = {"Cover": [["Released", datetime.date(2020, 5, 1)], ["Tables", 2]]}
    for year, name in ((2018, "Kab. Badung"), (2019, "KAB. BADUNG ")):
        sheets[str(year)] = [["Wilayah", *BULAN, "Tahunan"], [name, *range(year, year + 12), "-"]]
    reading = read(write("xlsx", sheets))
    assert contents(reading.table) == (
        "2018-01",
        {"Kab. Badung": [*range(2018, 2030), *range(2019, 2031)]},
    )
    assert any("Cover" in note for note in reading.notes)


def test_blocks_of_letter_spaced_months_with_totals(read, write):
    names = ["Januari / January", "Pebruari / February", "M a r e t  /  M a r c h"]
    rows = [["Wisatawan, 1982-1983"], []]
    for year in (1982, 1983):
        rows += [["Bulan / Month", year], *([name, year - 1980] for name in names)]
        rows += [["Jumlah / Total :", 2000], ["Pertumbuhan / Growth (%)", -4.5], []]
    table = read(write("xls", {"Sheet1": rows})).table
    assert contents(table) == ("1982-01", {"Wisatawan": [2, 2, 2, *[_] * 9, 3, 3, 3]})


def test_abs_workbook(read, write):
    months = [datetime.date(2019, month, 1) for month in (1, 2, 3)]
    index = [["Description", "Series ID", "Series Start", "Series End", "No. Obs."]]
    index += [["Japan", "A1X", months[0], months[2], 3], ["China", "A2X", months[1], months[2], 2]]
    data = [["", "Japan ;", "China ;"], ["Unit", "Number", "Number"], ["Collection Month", 1, 1]]
    data += [["Series Start", *months[:2]], ["Series End", months[2], months[2]], ["No. Obs", 3, 2]]
    data += [["Series ID", "A1X", "A2X"], [months[0], 1], [months[1], 2, 5], [months[2], 3, 6]]
    table = read(write("xlsx", {"Index": index, "Data1": data})).table
    assert contents(table) == ("2019-01", {"Japan ;": [1, 2, 3], "China ;": [_, 5, 6]})


def test_eurostat_workbook_with_flag_columns(read, write):
    def sheet(measure, base):
        return [
            ["Data extracted on 01/03/2024 10:00:00 from [ESTAT]"], ["Last updated:", "12/02/2024 23:00"],
            [], ["Time frequency", "", "Monthly"], ["Measure", "", measure], [],
            ["TIME", "2019-01", "", "2019-02", "", "2019-03", ""], ["GEO (Labels)"],
            ["Belgium", base + 1, "", base + 2, "p", ":", "c"], ["Spain", base + 4, "e", base + 5, "", base + 6],
            [], ["Special value"], [":", "not available"],
        ]  # fmt: skip

    table = read(
        write("xlsx", {"Sheet 1": sheet("Foreign", 0), "Sheet 2": sheet("Home", 10)})
    ).table
    assert [values for values in contents(table)[1].values()] == [
        [1, 2, _],
        [4, 5, 6],
        [11, 12, _],
        [14, 15, 16],
    ]
    assert list(table)[::3] == ["Foreign · Belgium", "Home · Spain"]


def test_months_that_excel_half_converted(read, write):
    rows = [
        ["Bulan", "a"],
        [datetime.date(2019, 4, 1), 1],
        ["Mei-19", 2],
        [datetime.date(2019, 6, 1), 3],
    ]
    assert contents(read(write("xlsx", {"S": rows})).table) == ("2019-04", {"a": [1, 2, 3]})


def test_a_file_per_year_is_dated_by_its_name(read):
    files = {
        "wisman_2019.csv": "Bulan,a\nJan,3\nFeb,4\n",
        "wisman_2018.csv": "Bulan,a\nNov,1\nDes,2\n",
    }
    assert contents(read(files).table) == ("2018-11", {"a": [1, 2, 3, 4]})


def test_a_file_per_month(read):
    files = {
        f"{name} 2019.csv": f"Negara,Jumlah\nJepang,{n}\nCina,{n + 5}\n"
        for n, name in enumerate(BULAN[:3])
    }
    assert contents(read(files).table) == ("2019-01", {"Jepang": [0, 1, 2], "Cina": [5, 6, 7]})


def test_a_file_per_subject(read):
    files = {"japan.csv": "d,value\n2019,1\n2020,2\n", "china.csv": "d,value\n2019,5\n2020,6\n"}
    assert contents(read(files).table) == ("2019", {"japan": [1, 2], "china": [5, 6]})


def test_a_sheet_per_subject_and_year(read, write):
    sheets = {
        f"{name} {year}": [["Month", "n"], *([m, base + n] for n, m in enumerate(months))]
        for name, base in (("Japan", 1), ("China", 5))
        for year, months in ((2018, ["Nov", "Dec"]), (2019, ["Jan", "Feb"]))
    }
    assert contents(read(write("xlsx", sheets)).table) == (
        "2018-11",
        {"Japan": [1, 2, 1, 2], "China": [5, 6, 5, 6]},
    )


def test_a_revised_release_is_a_question(read):
    files = {
        "old.csv": "d,a\n2018,1\n2019,2\n2020,3\n",
        "new.csv": "d,a\n2018,1\n2019,2\n2020,4\n2021,5\n",
    }
    with pytest.raises(AmbiguousError, match="2020 has two values"):
        read(files)
    assert contents(read(files, duplicates="last").table) == ("2018", {"a": [1, 2, 4, 5]})


QUESTIONS = [
    ("d;a\n2019;1.234\n2020;2.345\n", {"decimal": "comma"}, "2019", [1234, 2345]),
    ("d\ta\n2019\t1,234\n2020\t2,345\n", {"decimal": "comma"}, "2019", [1.234, 2.345]),
    ("Tahun,Wisman\n2019,123.456\n2020,234.567\n", {"decimal": "comma"}, "2019", [123456, 234567]),
    ("d,a\n01/01/2019,1\n01/02/2019,2\n01/03/2019,3\n", {"date_order": "dmy"}, "2019-01", [1, 2, 3]),
    ("d,a\n2018-01-11,1\n2018-01-12,2\n2019-01-01,3\n", {"date_order": "ydm"}, "2018-11", [1, 2, 3]),
    ("d,a\n2019,1\n2020,2\n2020,3\n2021,4\n", {"duplicates": "first"}, "2019", [1, 2, 4]),
    ("d,a\n2019,1\n2020,2\n2020,3\n2021,4\n", {"duplicates": "sum"}, "2019", [1, 5, 4]),
    ("d,a,b\n2019,1,x\n2020,2,x\n2020,3,y\n2021,4,x\n", {"duplicates": "last"}, "2019", [1, 3, 4]),
    ("a\n5\n\n7\n", {"start": "2019Q4"}, "2019Q4", [5, _, 7]),
    ("a\n38,6\n35,7\n34\n", {"start": "2019-01"}, "2019-01", [38.6, 35.7, 34]),
    ("5,9,7,4\n", {"start": "2019", "frequency": "monthly"}, "2019-01", [5, 9, 7, 4]),
    ("m,a\nNov,1\nDec,2\nJan,3\n", {"start": "2018-11"}, "2018-11", [1, 2, 3]),
    ("d,a\n2019-01-05,1\n2019-01-20,2\n2019-02-11,3\n", {"frequency": "monthly", "duplicates": "sum"}, "2019-01", [3, 3]),
]  # fmt: skip


@pytest.mark.parametrize(("text", "answer", "first", "values"), QUESTIONS)
def test_an_ambiguous_file_names_the_option_that_settles_it(text, answer, first, values, read):
    with pytest.raises(AmbiguousError, match=next(iter(answer))) as asked:
        read(text)
    assert asked.value.option == next(iter(answer))
    start, series = contents(read(text, **answer).table)
    assert (start, *series.values()) == (first, values)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d,a\n2019-01,1,234\n2019-02,987\n", "more cells than the heading"),
        ("d,a\n2019-01-30,1\n2019-02-30,2\n2019-03-30,3\n", "2019-02-30.* not a real date"),
        ("m,2018\nNov,1\nDec,2\nJan,3\nFeb,4\n", "run past December"),
        ("m,2018,2018\nJan,1,3\nFeb,2,4\n", "two values"),
        ("d,a\n2019-H1,1\n2019-H2,2\n2020-H1,3\n", "Half-yearly"),
        ("d,a\n" + "".join(f"{day}-Jan,{day}\n" for day in range(1, 20)), "days without a year"),
        ("d,a\n2019,12k\n2020,14k\n", "[Nn]o numbers"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(text, cause, read):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_spreadsheet_that_took_thousands_for_decimals_is_refused(read, write):
    with pytest.raises(InputError, match="B2"):
        read(write("xlsx", {"S": [["d", "a"], [2019, 987.654], [2020, "1.012.345"]]}))


def test_what_is_left_out_is_reported_as_a_doubt(read):
    reading = read("d,a\nJan 2019,1\nFbe 2019,2\nMar 2019,3\nApr 2019,4O\nMay 2019,5\n")
    assert contents(reading.table) == ("2019-01", {"a": [1, _, 3, _, 5]})
    assert all(part in " ".join(reading.doubts) for part in ("row 3", "Fbe 2019", "“4O” in B5"))


def test_overrides_choose_among_sheets_rows_and_frequencies(read, write):
    rows = [["d", "a"], [2018, 9], [2019, 8], *([f"2019-0{m}", m] for m in (1, 2, 3))]
    content = write("xlsx", {"One": rows, "Two": [["d", "b"], ["2019-01", 7], ["2019-02", 6]]})
    assert list(read(content).table) == ["a", "b"]
    assert list(read(content, sheet="two").table) == ["b"]
    assert contents(read(content, frequency="yearly").table) == ("2018", {"a": [9, 8]})
    assert read(content, sheet="One", skip_rows=4).table.iloc[:, 0].tolist() == [2, 3]
    with pytest.raises(InputError, match="It has “One”, “Two”"):
        read(content, sheet="Three")
