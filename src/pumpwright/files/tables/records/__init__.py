"""From a header and its rows to a table: columns, the decimal mark, and the facts above."""
