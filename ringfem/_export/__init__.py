"""A case for other programs: its mesh, or a CalculiX deck."""
