"""Solids, for CAD and CFD."""
