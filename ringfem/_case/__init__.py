"""The bearing case: its tables, its catalog and what the model admits."""
