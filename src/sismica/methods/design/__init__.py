"""The design of concrete frames, after Barradas Hernández (2013)."""
