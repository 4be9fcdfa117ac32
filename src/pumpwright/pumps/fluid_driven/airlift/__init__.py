"""Airlift pumps: air blown into a submerged riser carries the liquid up."""
