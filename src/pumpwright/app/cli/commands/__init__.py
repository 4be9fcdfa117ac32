"""One module per command; only the one that is called gets imported."""
