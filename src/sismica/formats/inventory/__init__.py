"""Inventories: their tables, their maps and their outputs."""
