"""What each visitor does: upload a series of their own, and take it from grouping to forecast."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import cache, partial

import numpy as np
import pandas as pd
from playwright.sync_api import Page

import forecasting as fc
from benchmarks.classroom.client import Client
from tests.support.dashboard import Server, go_to, settle, type_in, upload

Timed = tuple[str, float]  # an action, and the seconds until its answer
UPLOADER = ":files:0"  # the end of the key of the box on Data, before its first upload


@cache
def _arrivals() -> pd.Series:
    return fc.sample()["arrivals"].loc["2009":]


def own_file(number: int) -> tuple[str, bytes]:
    """Return a name and a CSV of Bali with added noise, so that no visitors share cached work."""
    y, name = _arrivals(), f"visitor{number:04}"
    y = (y * np.random.default_rng(number).lognormal(0, 0.03, len(y))).round()
    return name, y.rename(name).to_csv().encode()


def check(name: str, shown: str, errors: list[str]) -> None:
    """Stop the benchmark if a page has `errors`, or names any series but the visitor's own."""
    if errors or set(re.findall(r"visitor\d+", shown)) != {name}:
        raise RuntimeError(f"{name} saw an error or another's data: {errors or shown}")


def light_visit(server: Server, number: int) -> Iterator[Timed]:
    """Visit without a browser. Each action is taken only when its time is asked for."""
    name, content = own_file(number)
    with closing(Client(server)) as client:
        pick = partial(client.set, "decompose:selected")
        partner = partial(client.set, "groups:trend:partner")
        steps: dict[str, Callable[[], float]] = {
            "Upload": lambda: client.upload(UPLOADER, f"{name}.csv", content),
            "Open Decompose": lambda: client.open("Decompose"),
            "Select components": lambda: pick(string_array_value={"data": ["15", "16"]}),
            "Make a group": lambda: client.set("decompose:make", trigger_value=True),
            "Change the window": lambda: client.set("decompose:window", double_value=60),
            "Undo": lambda: client.set("history:undo", trigger_value=True),
            "Open Models": lambda: client.open("Models"),
            "Choose Theta": lambda: partner(string_value="Theta"),
            "Choose ELM": lambda: partner(string_value="ELM"),
            "Open Compare": lambda: client.open("Compare"),
            "Add an origin": lambda: client.set("compare:origins", double_value=7),
            "Open Forecast": lambda: client.open("Forecast"),
        }
        yield "Open Data", client.open("Data")
        for action, step in steps.items():
            seconds = step()
            check(name, client.text, client.errors)
            yield action, seconds


def browser_visit(page: Page, server: Server, number: int) -> Iterator[Timed]:
    """Visit in a browser, which still has its last visitor's project."""
    name, content = own_file(number)
    page.goto(f"{server.url}/Data")
    upload(
        page.get_by_test_id("stMain"),
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": content},
    )
    opened = page.get_by_test_id("stSidebar").get_by_text(f"{name}.csv").first
    start_anew = page.get_by_role("button", name="Start a new project with it")
    opened.or_(start_anew).first.wait_for()
    settle(page)
    if start_anew.count():  # only an untouched sample is replaced without a question
        start_anew.click()
        opened.wait_for()
        settle(page)
    steps: dict[str, Callable[[], None]] = {
        "Open Decompose": lambda: go_to(page, "Decompose"),
        "Open Models": lambda: go_to(page, "Models"),
        "Open Compare": lambda: go_to(page, "Compare"),
        "Add an origin": lambda: type_in(page, "Origins", "7"),
        "Open Forecast": lambda: go_to(page, "Forecast"),
    }
    errors = page.locator("[data-testid=stException], [data-testid=stAlertContentError]")
    for action, step in steps.items():
        start = time.perf_counter()
        step()
        seconds = time.perf_counter() - start
        check(name, page.inner_text("body"), errors.all_inner_texts())
        yield action, seconds
