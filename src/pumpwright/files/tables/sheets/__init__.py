"""Getting the grids of cells out of a file: text, markup and workbooks."""
