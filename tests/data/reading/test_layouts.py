"""Small look-alikes of statistics offices' and analysts' files. All figures are made up."""

import pytest

_ = None


TEXTS = {
    "no header": ("2019-01,5\n2019-02,6\n2019-03,0\n", "2019-01", {"data": [5, 6, 0]}),
    "no header, two series": (
        "2019,5,1\n2020,6,2\n",
        "2019",
        {"Column B": [5, 6], "Column C": [1, 2]},
    ),
    "a missing row is a gap": (
        "d,a\n2019-01,5\n2019-02,6\n2019-04,8\n",
        "2019-01",
        {"a": [5, 6, _, 8]},
    ),
    "values that look like years": (
        "a,month\n2001,2019-01\n2002,2019-02\n2003,2019-03\n",
        "2019-01",
        {"a": [2001, 2002, 2003]},
    ),
    "values that count up": (
        "d,a,b\n2019,1,7\n2020,2,9\n2021,3,8\n",
        "2019",
        {"a": [1, 2, 3], "b": [7, 9, 8]},
    ),
    "FRED": (
        "observation_date,XTEXVA01\n2019-01-01,1.5\n2019-04-01,.\n2019-07-01,2.25\n",
        "2019Q1",
        {"XTEXVA01": [1.5, _, 2.25]},
    ),
    "Eurostat TSV": (
        "freq,unit,geo\\TIME_PERIOD\t2019-11 \t2019-12 \t2020-01 \n"
        "M,NR,AT\t10 \t11 p\t: \nM,NR,BE\t: c\t21 be\t22.5 \n",
        "2019-11",
        {"M,NR,AT": [10, 11, _], "M,NR,BE": [_, 21, 22.5]},
    ),
    "SDMX": (
        "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG,UNIT_MULT\n"
        + "".join(
            f"ESTAT:T(1.0),12/03/24 23:00:00,Q,{geo},2019-Q{q},{base + q},{'p' * (q == 3)},3\n"
            for geo, base in (("AT", 10), ("BE", 20))
            for q in (1, 2, 3)
        ),
        "2019Q1",
        {"AT": [11, 12, 13], "BE": [21, 22, 23]},
    ),
    "OECD, with codes and names": (
        "LOCATION,Country,TIME,Time,PowerCode Code,Value,Flags\n"
        + "".join(
            f"{geo},2019-0{m},{name}-2019,6,{base + m},\n"
            for geo, base in (("AUS,Australia", 10), ("IDN,Indonesia", 20))
            for m, name in enumerate(["Jan", "Feb", "Mar"], 1)
        ),
        "2019-01",
        {"Australia": [11, 12, 13], "Indonesia": [21, 22, 23]},
    ),
    "ONS": (
        '"Title","Visits: thousands"\n"CDID","GMAA"\n"PreUnit",""\n"Unit","000"\n'
        '"Release date","21-05-2020"\n"Next release","22 July 2020"\n"Important notes",""\n'
        '"2018","90"\n"2019","99"\n"2019 Q1","6"\n"2019 Q2","15"\n'
        + "".join(f'"2019 {m}","{n}"\n' for n, m in enumerate(["JAN", "FEB", "MAR", "APR"], 1)),
        "2019-01",
        {"Visits: thousands": [1, 2, 3, 4]},
    ),
    "World Bank": (
        '"Data Source","WDI",\n\n"Last Updated Date","2020-03-01",\n\n'
        '"Country Name","Country Code","Indicator Name","1994","1995","1996",\n'
        '"Aruba","ABW","Arrivals","","6","7",\n"Chad","TCD","Arrivals","","","",\n'
        '"Morocco","MAR","Arrivals","","2001","2002",\n',
        "1995",
        {"Aruba": [6, 7], "Morocco": [2001, 2002]},
    ),
    "World Bank DataBank": (
        "Series Name,Series Code,Country Name,Country Code,2018 [YR2018],2019 [YR2019]\n"
        "Arrivals,ST.A,Fiji,FJI,1,2\nArrivals,ST.A,Peru,PER,..,4\nExports,NE.X,Fiji,FJI,5,6\n"
        "Exports,NE.X,Peru,PER,7,8\n,,,,,\nLast Updated: 12/16/2024,,,,,\n",
        "2018",
        {
            "Arrivals · Fiji": [1, 2],
            "Arrivals · Peru": [_, 4],
            "Exports · Fiji": [5, 6],
            "Exports · Peru": [7, 8],
        },
    ),
    "BPS, two years across": (
        "Kebangsaan,Kunjungan,,,,,\n,2018,,,2019,,\n"
        ",November,Desember,Tahunan,Januari,Februari,Tahunan\n"
        "Jepang,1,2,3,4,5,9\nCina,6,-,6,8,9,17\n",
        "2018-11",
        {"Jepang": [1, 2, 4, 5], "Cina": [6, _, 8, 9]},
    ),
    "SEKI: yearly columns, then months under a year at the end": (
        "No;Keterangan;2017;2018;;;2019;;2020*;Items\n;;;;Okt;Nov;Des;Jan;Feb;\n"
        "1;Ekspor;90;95;1;2;3;4;5;Exports\n2;Impor;80;85;6;7;8;9;10;Imports\n",
        "2019-10",
        {"Ekspor": [1, 2, 3, 4, 5], "Impor": [6, 7, 8, 9, 10]},
    ),
    "quarters with a yearly total": (
        "Uraian;2018;;;;;2019;\n;I;II;III;IV;Jumlah;I;II\nPDB;1;2;3;4;10;5;6\n",
        "2018Q1",
        {"PDB": [1, 2, 3, 4, 5, 6]},
    ),
    "a year's row heads its months": (
        "Periode,Ekspor\n2017,90\n2018,3\nNov,1\nDes,2\n2019,7\nJan,3\nFeb,4\n",
        "2018-11",
        {"Ekspor": [1, 2, 3, 4]},
    ),
    "a year's row totals its months": (
        "Periode,Ekspor\nNov,1\nDes,2\n2018,3\nJan,3\nFeb,4\n2019,7\n",
        "2018-11",
        {"Ekspor": [1, 2, 3, 4]},
    ),
    "the year only with January": (
        "d,a\nNov,1\nDec,2\n2019 Jan,3\nFeb,4\n",
        "2018-11",
        {"a": [1, 2, 3, 4]},
    ),
    "totals between the years": (
        "Year,Month,a\n2018,Nov,1\n2018,Dec,2\n2018,Total,3\n2019,Jan,3\n2019,Feb,4\n"
        "Total 2019,,7\n",
        "2018-11",
        {"a": [1, 2, 3, 4]},
    ),
    "month 13 is a total": (
        "year,period,value\n2018,M11,1\n2018,M12,2\n2018,M13,3\n2019,M01,4\n",
        "2018-11",
        {"value": [1, 2, 4]},
    ),
    "year, month and day": (
        "year,month,day,a\n2019,1,30,1\n2019,1,31,2\n2019,2,1,3\n2019,2,2,4\n2019,2,3,5\n",
        "2019-01-30",
        {"a": [1, 2, 3, 4, 5]},
    ),
    "blocks side by side": (
        "2018,,,2019,\nBulan,Wisman,,Bulan,Wisman\nNov,1,,Jan,3\nDes,2,,Feb,4\n",
        "2018-11",
        {"Wisman": [1, 2, 3, 4]},
    ),
    "dated series side by side": (
        "date,a,date,b\n2019-01,1,2019-02,5\n2019-02,2,2019-03,6\n2019-03,3,,\n",
        "2019-01",
        {"a": [1, 2, 3], "b": [_, 5, 6]},
    ),
    "stacked blocks with months across": (
        "Tahun 2018\nNo,Negara,Nov,Des,Total\n1,Jepang,1,2,3\n2,Cina,5,6,11\n\n"
        "Tahun 2019\nNo,Negara,Jan,Feb,Total\n1,Cina,7,8,15\n2,Jepang,3,4,7\n",
        "2018-11",
        {"Jepang": [1, 2, 3, 4], "Cina": [5, 6, 7, 8]},
    ),
    "stacked blocks of two subjects": (
        "Japan\nMonth,2018,2019\nJan,1,3\nFeb,2,4\n\nChina\nMonth,2018,2019\nJan,5,7\nFeb,6,8\n",
        "2018-01",
        {"Japan": [1, 2, *[_] * 10, 3, 4], "China": [5, 6, *[_] * 10, 7, 8]},
    ),
    "measures under each year, and growth": (
        "Bulan,2018,,2019,,Growth (%)\n,Ekspor,Impor,Ekspor,Impor,\nNov,1,5,3,7,200\n"
        "Des,2,6,4,8,100\n",
        "2018-11",
        {"Ekspor": [1, 2, *[_] * 10, 3, 4], "Impor": [5, 6, *[_] * 10, 7, 8]},
    ),
    "years under each measure": (
        "Bulan,Ekspor,,Impor,\n,2018,2019,2018,2019\nNov,1,3,5,7\nDes,2,4,6,8\n",
        "2018-11",
        {"Ekspor": [1, 2, *[_] * 10, 3, 4], "Impor": [5, 6, *[_] * 10, 7, 8]},
    ),
    "a growth column that names a year": (
        "Month,2018,2019,Change 2019 (%)\nNov,1,3,200\nDec,2,4,100\n",
        "2018-11",
        {"data": [1, 2, *[_] * 10, 3, 4]},
    ),
    "measures under each month": (
        "Port,Jan 2019,,Feb 2019,\n,In,Out,In,Out\nBenoa,1,2,3,4\nKuta,5,6,7,8\n",
        "2019-01",
        {"In · Benoa": [1, 3], "In · Kuta": [5, 7], "Out · Benoa": [2, 4], "Out · Kuta": [6, 8]},
    ),
    "sections of rows": (
        ",2018,2019\nExports,,\nOil,1,2\nOther,3,4\nImports,,\nOil,5,6\nOther,7,8\n"
        "Growth (%),1,1\n",
        "2018",
        {
            "Exports · Oil": [1, 2],
            "Exports · Other": [3, 4],
            "Imports · Oil": [5, 6],
            "Imports · Other": [7, 8],
        },
    ),
    "a heading in two rows": (
        ",Air,,Sea\nMonth,Men,Women,Men\n(1),(2),(3),(4)\n2019-01,1,2,3\n2019-02,4,5,6\n",
        "2019-01",
        {"Air · Men": [1, 4], "Air · Women": [2, 5], "Sea · Men": [3, 6]},
    ),
    "numeric codes as labels": (
        "hs,period,usd\n"
        + "".join(f"{hs},20190{m},{hs + m}\n" for hs in (10, 20) for m in (1, 2, 3)),
        "2019-01",
        {"10": [11, 12, 13], "20": [21, 22, 23]},
    ),
    "remarks do not split a series": (
        "d,a,event\n2019-01,1,\n2019-02,2,Nyepi\n2019-03,3,flood\n",
        "2019-01",
        {"a": [1, 2, 3]},
    ),
    "money supply is no month": (
        "Item,2018,2019\nM1,1,2\nM2,3,4\n",
        "2018",
        {"M1": [1, 2], "M2": [3, 4]},
    ),
    "section numbers are no quarters": (
        "No,Item,2018,2019\nI,Goods,1,2\nII,Services,3,4\n",
        "2018",
        {"Goods": [1, 2], "Services": [3, 4]},
    ),
    "footnotes on years": (
        "Bulan,2018*),2019r,20201)\nDes,1,2,3\nNov,4,5,6\n",
        "2018-11",
        {"data": [4, 1, *[_] * 10, 5, 2, *[_] * 10, 6, 3]},
    ),
    "a year in its own column and row": (
        "Tahun,Bulan,a\n2018,,3\n,Nov,1\n,Des,2\n2019,,7\n,Jan,3\n,Feb,4\n",
        "2018-11",
        {"a": [1, 2, 3, 4]},
    ),
    "two subjects under one year": (
        "2019\nExports\nJan,1\nFeb,2\nMar,3\nImports\nJan,5\nFeb,6\nMar,7\n",
        "2019-01",
        {"Exports": [1, 2, 3], "Imports": [5, 6, 7]},
    ),
    "commodity codes that look like years": (
        "Exports in 2019\nHS,Jan,Feb\n1511,1,2\n2001,3,4\n2701,5,6\n",
        "2019-01",
        {"1511": [1, 2], "2001": [3, 4], "2701": [5, 6]},
    ),
    "full-width digits": ("d,a\n2019,１２.５\n2020,3\n", "2019", {"a": [12.5, 3]}),
    "numbered quarters": ("d,a\n2018:3,1\n2018:4,2\n2019:1,3\n", "2018Q3", {"a": [1, 2, 3]}),
    "years that Excel took for days": (
        "d,a\n" + "".join(f"2024-{m:02}-{18 + (m < 9)},{m}\n" for m in (10, 11, 12, 1, 2, 3)),
        "2018-10",
        {"a": [10, 11, 12, 1, 2, 3]},
    ),
    "the year so far": (
        "Uraian,2021,2022,2023,Jan-Mar,\n,,,,2023,2024\nEkspor,1,2,3,7,8\n",
        "2021",
        {"Ekspor": [1, 2, 3]},
    ),
    "the year so far, said below": (
        "Uraian,2022,2023,2024\n,,,Jan-Mei\nEkspor,2,3,1\n",
        "2022",
        {"Ekspor": [2, 3]},
    ),
    "financial years down": (
        "Year,Nov,Dec,Jan,Feb\n2010-11,1,2,3,4\n",
        "2010-11",
        {"data": [1, 2, 3, 4]},
    ),
    "month and two-digit year": ("d,a\n11/11,1\n12/11,2\n01/12,3\n", "2011-11", {"a": [1, 2, 3]}),
    "pasted without the corner cell": (
        "2018\t2019\nNov\t1\t3\nDec\t2\t4\n",
        "2018-11",
        {"data": [1, 2, *[_] * 10, 3, 4]},
    ),
    "a CSV left in one column": ('"d,a"\n"2019-01,1"\n"2019-02,2"\n', "2019-01", {"a": [1, 2]}),
    "financial years": ("Year,a\n2010-11,1\n2011-12,2\n2012-13,3\n", "2010", {"a": [1, 2, 3]}),
    "months under financial years": (
        "Month,2018/19\nNov,1\nDec,2\nJan,3\nFeb,4\n",
        "2018-11",
        {"data": [1, 2, 3, 4]},
    ),
    "two-digit years of the last century": ("d,a\nDec-49,1\nJan-50,2\n", "1949-12", {"a": [1, 2]}),
    "two-digit years across 2000": ("d,a\nDes-99,1\nJan-00,2\n", "1999-12", {"a": [1, 2]}),
    "Excel's day numbers": ("date,a\n43466,1\n43497,2\n43525,3\n", "2019-01", {"a": [1, 2, 3]}),
    "R's time": (
        '"","time","x"\n"1",2019.75,4\n"2",2020,7\n"3",2020.25,5\n',
        "2019Q4",
        {"x": [4, 7, 5]},
    ),
    "year.month": ("d,a\n2019.09,1\n2019.1,2\n2019.11,3\n", "2019-09", {"a": [1, 2, 3]}),
    "start and end dates": (
        "from,to,a\n2019-01-01,2019-01-31,1\n2019-02-01,2019-02-28,2\n",
        "2019-01",
        {"a": [1, 2]},
    ),
    "working days": (
        "d,a\n2019-01-03,1\n2019-01-04,2\n2019-01-07,3\n2019-01-08,4\n",
        "2019-01-03",
        {"a": [1, 2, _, _, 3, 4]},
    ),
    "last working days of months": (
        "d,a\n31/01/2019,1\n28/02/2019,2\n29/03/2019,3\n",
        "2019-01",
        {"a": [1, 2, 3]},
    ),
    "spelled numbers": (
        "d;a\n2015;Rp 1.234.567,5\n2016;(12,5)\n2017;1 234\n2018;−3\n2019;12%\n2020;7*\n"
        "2021;1.500\n2022;Rp5.000,-\n",
        "2015",
        {"a": [1234567.5, -12.5, 1234, -3, 12, 7, 1500, 5000]},
    ),
    "hundreds beside thousands": ("d;a\n2019;987\n2020;1.023\n", "2019", {"a": [987, 1023]}),
    "Excel's separator line": ("sep=;\nd;a\n2019;1,5\n2020;2\n", "2019", {"a": [1.5, 2]}),
    "cells apart by spaces": (
        "Month Arrivals\nJan 2019 15\nFeb 2019 16\nMar 2019 17\n",
        "2019-01",
        {"Arrivals": [15, 16, 17]},
    ),
    "a web page named .xls": (
        "<html><table><tr><th rowspan=2>Wilayah</th><th colspan=2>2019</th></tr>"
        "<tr><th>Januari</th><th>Februari</th></tr><tr><td>Bali</td><td>1<sup>2</sup></td>"
        "<td>2&nbsp;500</td></tr></table></html>",
        "2019-01",
        {"Bali": [1, 2500]},
    ),
}


@pytest.mark.parametrize("case", TEXTS)
def test_layouts(case, read, contents):
    text, first, series = TEXTS[case]
    assert contents(read(text).table) == (first, series)
