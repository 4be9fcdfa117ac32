"""A new pump from a tested model."""
