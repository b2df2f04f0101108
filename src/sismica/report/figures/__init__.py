"""Drawings and plots. Importing this package loads Matplotlib."""
