"""One function per job: reads the input, calls the physics, returns a result."""
