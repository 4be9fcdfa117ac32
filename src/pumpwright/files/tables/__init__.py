"""The one reader of tables: delimited text and workbooks, as engineers have them.

    LOG = Vocabulary(
        (FLOW, SPEED, Term("suction_pressure", units.PRESSURE, "suction pressure|ps|Saugdruck")),
        needs=("flow", "suction_pressure|head"),
    )
    for table in read_tables(case.file(name, where, MAX_BYTES), name, LOG, options):
        flow = table.values("flow", density)

`terms.py` has the terms that many tables share, `lexicon.py` the form of the data files that hold
their headings, and `table.py` what can be asked of a table. A table's notices name the columns that
no term took; `spare.py` names others, and `parting.py` finds those that tell curves apart.
"""

from pumpwright.files.tables.lexicon import WORDS
from pumpwright.files.tables.options import TableOptions
from pumpwright.files.tables.reader import read_tables
from pumpwright.files.tables.sheet import MAX_BYTES
from pumpwright.files.tables.table import Table, TableColumn
from pumpwright.files.tables.vocabulary import Term, Vocabulary

__all__ = [
    "MAX_BYTES", "WORDS", "Table", "TableColumn", "TableOptions", "Term", "Vocabulary",
    "read_tables",
]  # fmt: skip
