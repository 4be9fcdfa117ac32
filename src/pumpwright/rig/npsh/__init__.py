"""NPSH3, from series of readings at one flow and falling suction."""
