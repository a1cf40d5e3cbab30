"""Text, TOML, units, validation and tables. Nothing here knows of bearings."""
