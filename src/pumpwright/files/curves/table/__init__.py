"""The curves in a table: what its columns mean, and which rows and columns make each curve."""
