"""Liquids other than water, by their names."""
