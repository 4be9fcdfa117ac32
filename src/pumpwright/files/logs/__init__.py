"""Test logs and time series in files."""
