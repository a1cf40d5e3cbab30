"""From one case to its result."""
