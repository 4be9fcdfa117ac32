"""Pipes, and the head that they ask for."""
