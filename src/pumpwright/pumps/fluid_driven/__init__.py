"""Jet pumps, injectors and airlifts. The modules here hold what they share."""
