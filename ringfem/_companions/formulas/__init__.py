"""The companion methods' formulas, free of input checks, to compare with their papers."""
