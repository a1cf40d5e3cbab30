"""The reader of users' tables: cells, then the header, then the numbers."""
