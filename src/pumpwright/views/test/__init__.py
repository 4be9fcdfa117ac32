"""What a rig test shows."""
