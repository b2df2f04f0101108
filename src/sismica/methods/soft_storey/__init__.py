"""The weak ground storey and its collapse potential, after Ordaz Miranda (2023)."""
