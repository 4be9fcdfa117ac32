"""The one reader of tables: delimited text and workbooks, as engineers have them.

    LOG = Vocabulary(
        (*WORDS.terms("flow head"), Term("suction_pressure", units.PRESSURE, "ps|Saugdruck")),
        needs=("flow", "suction_pressure|head"),
    )
    for table in read_tables(case.file(name, where, MAX_BYTES), name, LOG, options):
        flow = table.values("flow", density)

A file becomes `sheets` of `cells`; `layouts` finds the rows that `headings` knows, and `records`
makes a `Table` of what stands below them. `WORDS` has the terms that many tables share.
"""

from pumpwright.files.tables.column import TableColumn
from pumpwright.files.tables.headings.lexicon import WORDS
from pumpwright.files.tables.headings.vocabulary import Term, Vocabulary, words_of
from pumpwright.files.tables.options import TableOptions
from pumpwright.files.tables.reader import read_tables
from pumpwright.files.tables.sheets.sheet import MAX_BYTES
from pumpwright.files.tables.table import Table

__all__ = [
    "MAX_BYTES", "WORDS", "Table", "TableColumn", "TableOptions", "Term", "Vocabulary",
    "read_tables", "words_of",
]  # fmt: skip
