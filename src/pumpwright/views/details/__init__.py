"""What each family's details show."""
