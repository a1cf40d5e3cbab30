"""The CalculiX deck of a case, and the reading of its results."""
