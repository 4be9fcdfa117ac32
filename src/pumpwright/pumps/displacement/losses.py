"""For benchmarks/accuracy/gear.py, until it imports from formulas."""

from pumpwright.pumps.displacement.formulas import Losses, Machine

__all__ = ["Losses", "Machine"]
