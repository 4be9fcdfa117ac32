"""python -m benchmarks speed [TOPIC...]   or   python -m benchmarks accuracy DATA [TOPIC...]

`speed` prints the tables of docs/speed.md, and exits with 1 if a ratio misses its target.
`accuracy` prints the errors, and exits with 1 if the package's accuracy.json differs from them.
"""

import argparse
import pkgutil
import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks import accuracy_file
from benchmarks.accuracy_tables import heading, line, spread
from benchmarks.figures import Ratio
from pumpwright.pumps.accuracy import FILE, recorded


def _results(
    folder: str, topics: Sequence[str], function: str, *arguments: Any
) -> Iterator[tuple[str, Any]]:
    """Each result, after its topic."""
    names = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent / folder)])]
    if unknown := set(topics) - set(names):
        sys.exit(f"No benchmark {', '.join(unknown)}. There are: {', '.join(names)}.")
    for name in dict.fromkeys(topics) or names:
        if job := getattr(import_module(f"benchmarks.{folder}.{name}"), function, None):
            yield from ((name, result) for result in job(*arguments))


def speed(ratios: Iterator[Ratio]) -> bool:
    print(heading("What", "Measured", "Target", "Detail"))
    all_met = True
    for ratio in ratios:
        bounds = (("≥", ratio.at_least), ("≤", ratio.at_most))
        target = ", ".join(f"{sign} {bound:g}" for sign, bound in bounds if bound is not None)
        target += "" if ratio.met else ": **missed**"
        value = f"{float(f'{ratio.value:.3g}'):g} {ratio.unit}"
        print(line(ratio.what, value, target, ratio.detail), flush=True)
        all_met &= ratio.met
    return all_met


def accuracy(data: Path, topics: Sequence[str], *, write: bool) -> bool:
    """Whether the file ends up as measured. The rows of other topics stay as they are."""
    print(heading("Method", "Quantity", "Data", "Count", "Median / 90th", "Textbook", "Fit"))
    found = []
    for topic, score in _results("accuracy", topics, "score", data):
        found.append(row := accuracy_file.row_of(topic, score))
        figures = row["errors"]["size"], spread(row), spread(row, "textbook")
        print(line(score.family, score.quantity, score.data, *figures, score.fit), flush=True)
    others = [row for row in recorded() if topics and row["topic"] not in topics]
    changes = list(accuracy_file.differences(recorded(), others + found))
    print("", *changes, sep="\n")
    if write:
        accuracy_file.write(FILE, others + found)
        print(f"Wrote {FILE}. Now run: python docs/generate.py")
    else:
        print(f"{FILE.name} {'differs; --write updates it' if changes else 'agrees'}.")
    return write or not changes


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("speed").add_argument("topics", nargs="*")
    scoring = commands.add_parser("accuracy")
    scoring.add_argument("data", type=Path, help="a folder laid out as docs/accuracy.md says")
    scoring.add_argument("topics", nargs="*")
    scoring.add_argument("--write", action="store_true", help=f"put the errors into {FILE.name}")
    asked = parser.parse_args()
    if asked.command == "speed":
        return 0 if speed(ratio for _, ratio in _results("speed", asked.topics, "run")) else 1
    try:
        return 0 if accuracy(asked.data, asked.topics, write=asked.write) else 1
    except FileNotFoundError as error:
        parser.error(f"{error.filename} is missing; docs/accuracy.md lists the files.")


if __name__ == "__main__":
    sys.exit(main())
