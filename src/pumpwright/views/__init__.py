"""What to show of each result. The physics never imports this."""
