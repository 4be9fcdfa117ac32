"""Where pumps run in a system."""
