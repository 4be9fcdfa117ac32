"""Pump curves and catalogues in files."""
