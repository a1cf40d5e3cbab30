"""Four published methods for the parts around a bearing."""
