"""Material constants from test data."""
