"""Reading curves: time and memory at a usual size and at ten times it."""

import csv
import io
from collections.abc import Callable

from benchmarks.figures import Ratio, best_time, growth
from pumpwright.files.curves.file import read_curves
from pumpwright.files.tables import WORDS, Vocabulary, read_tables

HEADER = "Flow [m3/h],Head [m],Shaft power [kW]\n"
LOG = Vocabulary(
    (WORDS.term("flow"), WORDS.term("head"), WORDS.term("shaft_power")), ("flow", "head")
)


def _rows(count: int, name: str = "") -> str:
    flows = (100 * i / count for i in range(count))
    return "".join(f"{name}{q:.4f},{50 - 0.002 * q * q:.3f},{5 + q / 16:.3f}\n" for q in flows)


def _log(rows: int) -> Callable[[], object]:
    content = (HEADER + _rows(rows)).encode()
    return lambda: read_tables(content, "log.csv", LOG)


def _catalogue(pumps: int) -> Callable[[], object]:
    content = f"Pump,{HEADER}{''.join(_rows(10, f'P{i},') for i in range(pumps))}".encode()
    return lambda: read_curves(content, "catalogue.csv")


def _files(count: int) -> Callable[[], object]:
    contents = [f"Pump,P{i}\nSpeed [rpm],2900\n{HEADER}{_rows(10)}".encode() for i in range(count)]
    return lambda: [read_curves(content, "pump.csv") for content in contents]


def run() -> list[Ratio]:
    ratios = []
    for what, make, size in (
        ("rows of a log", _log, 20_000),
        ("pumps in one table", _catalogue, 500),
        ("curve files", _files, 500),
    ):
        ratios += growth(f"Reading {10 * size:,} {what} over {size:,}", make(size), make(10 * size))
    text = _rows(200_000)
    bare = best_time(lambda: [[float(c) for c in row] for row in csv.reader(io.StringIO(text))], 2)
    ratio = best_time(_log(200_000), 2) / bare
    return [*ratios, Ratio("Reading 200,000 rows over csv.reader with float", ratio, at_most=5)]
