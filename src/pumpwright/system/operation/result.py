"""Moved to answer.py."""

from pumpwright.system.answer import Operation

__all__ = ["Operation"]
