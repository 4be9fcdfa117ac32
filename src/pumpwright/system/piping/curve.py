"""Moved to table.py."""

from pumpwright.system.piping.table import Measured, SystemInput, Through, build_system

__all__ = ["Measured", "SystemInput", "Through", "build_system"]
