"""Axial (propeller) pumps: a rotor with turnable blades, and guide vanes behind it."""
