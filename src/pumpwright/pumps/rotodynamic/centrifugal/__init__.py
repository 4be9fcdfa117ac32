"""Centrifugal and mixed-flow pumps with closed impellers."""
