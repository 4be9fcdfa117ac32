"""Ways to deliver a wanted flow."""
