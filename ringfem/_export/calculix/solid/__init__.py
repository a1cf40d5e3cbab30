"""The CalculiX deck of a solid ring."""
