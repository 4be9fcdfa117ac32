"""python docs/generate.py

Rewrites the manual's tables that follow from the source. Each stands between the lines
`<!-- generated: NAME -->` and `<!-- end -->`.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from typing import get_args

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_GENERATED = re.compile(r"(<!-- generated: ([\w -]+) -->\n).*?(?=<!-- end -->)", re.DOTALL)


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "".join(f"| {' | '.join(cell.replace('|', '/') for cell in row)} |\n" for row in lines)


def errors():
    from pumpwright import InputError

    kinds = sorted(InputError.__subclasses__(), key=lambda kind: kind.code)
    return table(["Code", "Meaning"], [[f"`{one.code}`", one.__doc__[:-1]] for one in kinds])


def notices():
    from pumpwright.core.calculation import Level
    from tests.compatibility.notices import in_source

    found = defaultdict(list)
    for notice in in_source():
        if notice.code:
            found[notice.code].append(notice)
    rows = []
    for code, places in sorted(found.items()):
        levels = [name for name in get_args(Level) if any(name in one.levels for one in places)]
        said = max((one.text for one in places), key=lambda text: min(len(text), 60))
        rows.append([f"`{code}`", ", ".join(levels), said])
    return table(["Code", "Level", "How it begins"], rows)


def tables():
    made = {"errors": errors(), "notices": notices()}
    if (ROOT / "benchmarks" / "accuracy_tables.py").exists():
        from benchmarks import accuracy_tables

        made |= accuracy_tables.tables()
    return made


def current(text, made):
    """A page's `text` with its generated tables as they should be."""
    return _GENERATED.sub(lambda found: f"{found[1]}{made[found[2]].rstrip()}\n", text)


if __name__ == "__main__":
    made = tables()
    for page in PAGES:
        text = page.read_text("utf-8")
        if (new := current(text, made)) != text:
            page.write_text(new, "utf-8", newline="\n")
            print(page.relative_to(ROOT))
