"""Scores as the rows of the package's accuracy.json."""

import json
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from benchmarks.figures import Score
from pumpwright.pumps.accuracy import Errors

Row = dict[str, Any]


def _summary(errors: ArrayLike | None) -> Row | None:
    if errors is None:
        return None
    figures = *np.percentile(np.abs(errors), [50, 90]), *np.percentile(errors, [50, 0, 100])
    return Errors(np.size(errors), *(round(float(x), 3) + 0.0 for x in figures))._asdict()


def row_of(topic: str, score: Score) -> Row:
    return {
        "topic": topic,
        "method": score.family,
        "quantity": score.quantity,
        "data": score.data,
        "unit": "points" if score.points else "%",
        "fit": score.fit,
        "errors": _summary(score.errors),
        "textbook": _summary(score.textbook_errors),
    }


def differences(stored: Iterable[Row], found: Iterable[Row]) -> Iterator[str]:
    """Where the `stored` rows do not say what was `found`."""
    old, new = (
        {f"{row['method']}: {row['quantity']} ({row['data']})": _flat(row) for row in rows}
        for rows in (stored, found)
    )
    for name in old | new:
        if name not in old or name not in new:
            yield f"{name}: {'no longer measured' if name in old else 'not in the file'}"
            continue
        for key in old[name] | new[name]:
            if (was := old[name].get(key)) != (now := new[name].get(key)):
                yield f"{name}: {key} is {now}, but the file has {was}"


def _flat(row: Row) -> Row:
    parts = ("errors", "textbook")
    figures = {f"{part}.{key}": value for part in parts for key, value in (row[part] or {}).items()}
    return {"unit": row["unit"], "fit": row["fit"], **figures}


def write(path: Path, rows: Iterable[Row]) -> None:
    """A row a line, so that a diff shows what changed."""
    lines = (json.dumps(row, ensure_ascii=False) for row in sorted(rows, key=lambda r: r["topic"]))
    path.write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8", newline="\n")
