"""Side-channel and peripheral pumps."""
