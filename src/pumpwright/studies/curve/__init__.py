"""A given curve, changed and read off."""
