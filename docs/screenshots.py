"""Retake the manual's screenshots: ``python -m docs.screenshots``."""

from pathlib import Path

from tests.support.dashboard import chromium, serve, settle, type_in

PAGES = {
    "data": "Data",
    "decompose": "Decompose",
    "models": "Models",
    "compare": "Compare",
    "forecast": "Forecast",
    "many-series": "Many_series",
    "learn": "Learn?lesson=build",
    "papers": "Papers",
}


def main() -> None:
    with serve() as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        for name, address in PAGES.items():
            page.goto(f"{server.url}/{address}")
            settle(page)
            if name == "forecast":
                type_in(page, "Target", "7 million")
                page.get_by_label("Target", exact=True).blur()
            page.screenshot(path=Path(__file__).parent / "images" / f"{name}.png")


if __name__ == "__main__":
    main()
