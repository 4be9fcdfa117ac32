import json

import pytest

import pumpwright as pw
from benchmarks import accuracy_file, accuracy_tables
from benchmarks.accuracy import side_channel
from benchmarks.figures import Score
from pumpwright.pumps.accuracy import Errors, measured, recorded
from pumpwright.pumps.families import FAMILIES

SCORE = Score("gear", "flow", "five pumps", [-0.4, -0.1, -0.05, 0.2, 0.3], None, "fitted")


@pytest.mark.parametrize(
    ("error", "shown"), [(0.015, 0.015), (0.099, 0.099), (0.104, 0.1), (0.225, 0.23), (1.138, 1.14)]
)
def test_a_band_is_in_whole_per_cents_from_ten_up(error, shown):
    errors = Errors(9, error, error, -0.01, -1, 1)
    band = errors.band("head", "nine pumps")
    assert (band.median, band.percentile_90, band.mostly_low) == (shown, shown, True)
    assert errors.band("head", "nine pumps", rounded=False).median == error


@pytest.mark.parametrize("data", ["pumps", "no such data"])
def test_a_lookup_must_name_one_data_set(data):
    with pytest.raises(ValueError, match="values to unpack"):
        measured("centrifugal", "efficiency", data)


@pytest.mark.parametrize(
    ("example", "options"),
    [
        ("centrifugal", {}),
        ("centrifugal", {"method": "guelich"}),
        ("multistage", {}),
        ("multistage", {"method": "guelich"}),
        ("free-flow", {"impeller_position": "protruding"}),
        ("free-flow", {"impeller_position": "recessed"}),
        ("gear", {"construction": "transfer"}),
        ("airlift", {}),
    ],
)
def test_error_bands_are_the_measured_figures(example, options, examples):
    design = pw.design(examples / f"{example}.toml", **options)
    rows = [row for row in recorded() if row["method"].startswith(design.family)]
    known = [Errors(**row[whose]) for row in rows for whose in ("errors", "textbook") if row[whose]]
    bands = [one.band("", "", rounded=example != "airlift") for one in known]
    assert design.error_bands
    for band in design.error_bands:
        assert (band.median, band.percentile_90) in [(b.median, b.percentile_90) for b in bands]


def test_the_manual_has_a_row_for_each_family_and_shows_every_method():
    tables = accuracy_tables.tables()
    rows = tables.pop("accuracy-families").splitlines()[2:]
    for name, row in zip(FAMILIES, rows, strict=True):
        assert row.startswith(f"| [{name}]")
    shown = "".join(tables.values())
    assert all(accuracy_tables.spread(row) in shown for row in recorded())


def test_a_score_becomes_a_row_that_reads_back(tmp_path):
    row = accuracy_file.row_of("gear", SCORE)
    assert Errors(**row["errors"]) == (5, 0.2, 0.36, -0.05, -0.4, 0.3)
    accuracy_file.write(tmp_path / "accuracy.json", [row])
    assert json.loads((tmp_path / "accuracy.json").read_bytes()) == [row]


def test_differences_from_the_file_are_named():
    row, name = accuracy_file.row_of("gear", SCORE), "gear: flow (five pumps)"
    worse = row | {"errors": row["errors"] | {"median": 0.25}}
    for stored, found, said in (
        ([row], [row], []),
        ([row], [worse], [f"{name}: errors.median is 0.25, but the file has 0.2"]),
        ([row], [], [f"{name}: no longer measured"]),
        ([], [row], [f"{name}: not in the file"]),
    ):
        assert list(accuracy_file.differences(stored, found)) == said


def test_the_file_holds_what_a_benchmark_without_outside_data_measures(tmp_path):
    found = [accuracy_file.row_of("side_channel", one) for one in side_channel.score(tmp_path)]
    stored = [row for row in recorded() if row["topic"] == "side_channel"]
    assert list(accuracy_file.differences(stored, found)) == []
