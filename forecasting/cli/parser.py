"""The commands and their flags."""

import argparse
import datetime
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from forecasting.cli.inputs import add_model_flags, add_reading_flags
from forecasting.version import __version__


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="eigencast",
        description="Forecasting with SSA and hybrid models. With no command, open the dashboard.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"eigencast {__version__}")
    parser.add_argument("--port", type=_whole(1, 65535), help="the dashboard's port (8501)")
    parser.set_defaults(run=_later("dashboard"))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, about: str, files: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=about, description=about, allow_abbrev=False)
        sub.set_defaults(run=_later(name))
        if files:
            sub.add_argument("files", nargs="+", type=Path, metavar="FILE")
            add_reading_flags(sub)
        return sub

    command("read", "print the tidy table of one or more files")

    forecast = command("forecast", "forecast one series, with 80 and 95 percent ranges")
    compare = command("compare", "score models on the end of one series")
    batch = command("batch", "score and forecast every series of a table")
    study = command("study", "write up one model on one series, with all its working")
    for sub in (forecast, compare, study):
        sub.add_argument("--series", metavar="NAME", help="needed if the table has several")
        sub.add_argument(
            "--driver",
            action="append",
            default=[],
            metavar="NAME",
            help="a column that helps to explain the series; repeatable",
        )
    for sub in (forecast, compare, batch):
        sub.add_argument("--horizon", type=_whole(1), default=12, help="periods ahead (12)")
        add_model_flags(sub)
    forecast.add_argument("--model", default="auto", help="a name, or name(setting=value, ...)")
    forecast.add_argument("--scenario", type=Path, metavar="FILE", help="future driver values")
    compare.add_argument("--models", default="snaive,ssa,ssa-elm,auto", help="separated by commas")
    compare.add_argument("--origins", type=_whole(1), default=1, help="how many backtests (1)")
    compare.add_argument("--step", type=_whole(1), default=1, help="periods between origins (1)")
    compare.add_argument("--test", metavar="SPLIT", help="for --horizon: 20%% or a first period")
    compare.add_argument("--forecasts", action="store_true", help="print them, not the scores")
    _add_study_flags(study)
    batch.add_argument("--out", type=Path, required=True, metavar="DIR")
    batch.add_argument("--model", default="auto", help="one model, or several with commas")
    batch.add_argument("--jobs", type=_whole(1), metavar="N", help="processes (one per core)")
    batch.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    batch.add_argument("--no-intervals", action="store_true", help="point forecasts only")
    sums = batch.add_argument_group("forecasts that add up")
    sums.add_argument("--add-up", action="store_true", help="make parts add up to their totals")
    sums.add_argument("--total", default="", metavar="NAME", help="make a total of this name")
    sums.add_argument("--parts", type=Path, metavar="FILE", help="a CSV of series and parent")
    sums.add_argument("--reconcile", choices=["min-trace", "bottom-up"], help="(min-trace)")

    papers = command("papers", "published and reproduced figures", files=False)
    papers.add_argument("--nationalities", type=Path, metavar="FILE", help="arrivals by country")

    _add_report_flags(command("report", "export saved projects as a briefing", files=False))
    return parser


def _add_study_flags(study: argparse.ArgumentParser) -> None:
    study.add_argument("--model", default="auto", help="a name, or name(setting=value, ...)")
    study.add_argument("--test", metavar="SPLIT", help="a count, 20%% or a first period (a year)")
    study.add_argument("--rivals", metavar="MODELS", help="others to score, separated by commas")
    study.add_argument("--horizon", type=_whole(1), help="periods beyond the data (a year)")
    study.add_argument(
        "--out",
        type=Path,
        metavar="FILE",
        action="append",
        required=True,
        help=".docx .xlsx .zip; repeatable",
    )
    study.add_argument("--language", choices=["en", "id"], default="en")
    add_model_flags(study)


def _add_report_flags(report: argparse.ArgumentParser) -> None:
    report.add_argument("projects", nargs="+", type=Path, metavar="PROJECT")
    file: dict[str, Any] = {"type": Path, "metavar": "FILE"}
    report.add_argument(
        "--out", **file, action="append", required=True, help=".docx .html .pptx .xlsx; repeatable"
    )
    report.add_argument(
        "--full", action="store_true", help="every section in detail, and the annex"
    )
    report.add_argument("--language", choices=["en", "id"], help="default: the first project's")
    month = report.add_argument_group(
        "the monthly round (one value for each project, or - for none)"
    )
    month.add_argument("--data", **file, nargs="+", action="extend", help="a file to add")
    month.add_argument(
        "--data-is",
        metavar="ANSWER",
        nargs="+",
        action="extend",
        help="what a refused file is: correct, times-1000, unpublished or new-series",
    )
    month.add_argument(
        "--column", metavar="NAME", nargs="+", action="extend", help="if the series has a new name"
    )
    month.add_argument(
        "--save",
        **file,
        nargs="*",
        action="extend",
        help="write the project; in place, with no FILE",
    )
    head = report.add_argument_group("letterhead (default: the first project's)")
    head.add_argument("--institution", metavar="NAME")
    head.add_argument("--date", type=_day, metavar="YYYY-MM-DD", help="of issue")
    head.add_argument("--logo", **file, help="PNG or JPEG")
    head.add_argument("--template", **file, help="for the slides: .pptx or .potx")


def _day(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date like 2025-02-03") from None


def _later(command: str) -> Callable[[argparse.Namespace], Any]:
    """Return a command that is imported only if it is the one asked for."""
    return lambda options: import_module(f"forecasting.cli.{command}").run(options)


def _whole(lowest: int, highest: int = 10**9) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not text.isdecimal() or not lowest <= int(text) <= highest:
            bound = f"from {lowest} to {highest}" if highest < 10**9 else f"of {lowest} or more"
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number {bound}")
        return int(text)

    return parse
