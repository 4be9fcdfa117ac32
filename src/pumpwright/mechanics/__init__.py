"""Shafts, motors and drives."""
