"""Side-channel pumps: the open, self-priming type of regenerative pump."""
