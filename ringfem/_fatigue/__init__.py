"""The failure map and growth laws. No finite elements."""
