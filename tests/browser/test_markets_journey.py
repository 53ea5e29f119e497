import csv

import pytest
from playwright.sync_api import expect

import forecasting as fc
from forecasting.data.reading import About
from tests.support.dashboard import go_to, settle, upload
from tests.support.markets import markets
from tests.support.paths import SHARED

pytestmark = pytest.mark.browser


def look_alike(folder):
    """Three years of trade by country, port and product, listed only where there was some."""
    labels = [
        (country, port, code)
        for country in ("CHAD", "JAPAN", "VIET NAM")
        for port in ("BELAWAN", "TANJUNG PRIOK")
        for code in ("[84] Machinery", "[85] Electrical")
    ]
    table = markets(labels, 36, "M")
    lines = ["Bulan,Negara,Pelabuhan,Kode HS,Nilai"] + [
        f"{month},{','.join(label)},{value:.0f}"
        for place, (label, y) in enumerate(zip(labels, table.to_numpy().T, strict=True))
        for month, value in zip(table.index, y, strict=True)
        if place or month.month % 3
    ]
    (path := folder / "exports.csv").write_text("\n".join(lines))
    return path


def test_from_exports_by_country_and_port_to_a_table_by_country(page, server, tmp_path):
    path = SHARED / "real_files" / "bps_exports_by_country_and_port.xlsx"
    path = path if path.exists() else look_alike(tmp_path)
    countries = {labels[0] for labels in About.of_attrs(fc.read_table(path).attrs).paths.values()}
    # Without a dialog for saving, which a test cannot answer, the table gives a plain download.
    page.add_init_script("window.showSaveFilePicker = () => Promise.reject(new Error())")
    page.goto(f"{server.url}/Data")
    main, sidebar = page.get_by_test_id("stMain"), page.get_by_test_id("stSidebar")
    upload(main, path)
    sidebar.get_by_text(path.name, exact=True).wait_for()
    settle(page)
    go_to(page, "Many series")
    main.get_by_role("button", name="Add a total").click()
    if path.suffix == ".xlsx":  # the real file has 1,862 series to fit, so the page asks first
        main.get_by_role("button", name="Run it").click()
    main.get_by_text("Likely range (80%)").wait_for(timeout=180_000)
    settle(page)

    grid = main.get_by_test_id("stDataFrame")
    box = grid.bounding_box()
    assert box["y"] + 130 < 768
    grid.hover(position={"x": 300, "y": 50})
    with page.expect_download() as download:
        page.get_by_role("button", name="Download as CSV").click()
    with download.value.path().open(encoding="utf-8-sig", newline="") as file:
        total, *rows = csv.DictReader(file)
    assert {row["Series"] for row in rows} == {country or "(blank)" for country in countries}
    assert sum(float(row["Forecast"]) for row in rows) == pytest.approx(float(total["Forecast"]))

    settle(page)
    box = grid.bounding_box()  # pointing at the table may have scrolled the page
    page.mouse.move(box["x"] + 30, box["y"] + 80)
    settle(page)
    page.mouse.down()
    page.mouse.up()
    expect(main.get_by_role("heading", name="Decompose")).to_be_visible(timeout=60_000)
    expect(sidebar).to_contain_text(f"{rows[0]['Series']}, ")
