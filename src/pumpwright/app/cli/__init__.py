"""The command line."""

from pumpwright.app.cli.program import main

__all__ = ["main"]
