"""What each command declares. Only the module of the one that is called gets imported."""
