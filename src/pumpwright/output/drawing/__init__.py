"""The workshop drawing."""
