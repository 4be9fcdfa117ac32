"""Peripheral pumps: regenerative pumps of the closed type, with short blades on the rim."""
