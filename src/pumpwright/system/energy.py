"""Moved to operation/energy.py."""

from pumpwright.system.operation.energy import Energy

__all__ = ["Energy"]
