"""Jet pumps, injectors and airlifts."""
