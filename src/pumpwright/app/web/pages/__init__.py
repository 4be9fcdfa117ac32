"""One module per page, with its example beside it. The registry of jobs names them."""
