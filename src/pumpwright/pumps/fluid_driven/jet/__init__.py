"""Liquid jet pumps: a fast jet of the same liquid drags the pumped one along."""
