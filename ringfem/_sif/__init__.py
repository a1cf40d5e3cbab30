"""K on a user's own mesh."""
