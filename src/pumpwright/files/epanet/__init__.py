"""EPANET and SWMM networks."""
