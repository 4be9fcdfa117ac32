"""python -m benchmarks.fuzz [COUNT [SEED]]

The examples, each with a slip of the pen. Every one must give a result or our own error.
"""

import json
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import pumpwright as pw
from pumpwright.jobs.registry import view_of

EXAMPLES = Path(__file__).parents[1] / "examples"
_JOBS = {"test": pw.reduce_test, "optimize": partial(pw.optimize, trials=20)}
_NUMBER = re.compile(r"(?<![\w/.-])-?\d+(?:\.\d+)?")
_NUMBERS = ("0", "-1", "1", "0.001", "1e-12", "1e-300", "1000", "1e9", "1e300", "nan", "inf")
_VALUES = (
    *_NUMBERS, "9" * 400, "true", '""', '"?"', '"1 m"', '"50 %"', '"\\u0000"', "[]", "[[]]",
    "[1, 2]", '["1 m", "2 m"]', "[{}]", "{}", "{ flow = 1 }", "2020-01-01", "12:00:00",
)  # fmt: skip


def slips(count: int, seed: int) -> Iterator[tuple[str, str]]:
    """A command and its case, with one line changed or left out."""
    chance, texts = (
        random.Random(seed),
        [p.read_text("utf-8") for p in sorted(EXAMPLES.glob("*.toml"))],
    )
    for number in range(count):
        text = texts[number % len(texts)]
        lines = [line.split(" #")[0] for line in text.splitlines() if line and line[0] != "#"]
        at = chance.randrange(1, len(lines))
        lines[at] = _changed(lines[at], chance)
        yield text.split("pumpwright ")[1].split()[0], "\n".join(lines)


def _changed(line: str, chance: random.Random) -> str:
    way, numbers = chance.random(), list(_NUMBER.finditer(line))
    if way < 0.55 and numbers:
        one = chance.choice(numbers)
        scaled = f"{float(one[0]) * 10 ** chance.uniform(-3, 3):.4g}"
        new = scaled if way < 0.25 else chance.choice(_NUMBERS)
        return line[: one.start()] + new + line[one.end() :]
    if way < 0.85:
        return f"{line.split('=')[0].strip('[] ')} = {chance.choice(_VALUES)}"
    cut = chance.randrange(len(line))
    return "" if way < 0.95 else line[:cut] + line[cut + 1 :]


def outcome(slip: tuple[str, str]) -> str:
    """'answered', 'refused', or what went wrong."""
    command, text = slip
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="error"):
        for name in re.findall(r'"([\w-]+\.csv)"', text):
            if (EXAMPLES / name).exists():
                shutil.copy(EXAMPLES / name, folder)
        (case := Path(folder, "case.toml")).write_text(text, "utf-8")
        try:
            result = (_JOBS.get(command) or getattr(pw, command))(case)
            json.dumps(result.to_dict(), allow_nan=False)
            view_of(result)
        except pw.InputError as error:
            return "refused" if error.where and error.why else f"unclear refusal: {error}"
        except Exception as error:
            return f"crash: {error!r}"
    return "answered"


def main(count: int = 10_000, seed: int = 0) -> int:
    tried = list(slips(count, seed))
    with ProcessPoolExecutor() as pool:
        outcomes = list(pool.map(outcome, tried, chunksize=20))
    tally = Counter(outcomes)
    for (command, text), one in zip(tried, outcomes, strict=True):
        if one not in ("answered", "refused"):
            print(f"{one} in {command}:\n{text}\n")
    faults = count - tally["answered"] - tally["refused"]
    print(
        f"{count} cases: {tally['answered']} answered, {tally['refused']} refused, {faults} faults"
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
