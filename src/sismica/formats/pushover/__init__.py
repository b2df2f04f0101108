"""The capacity curves that other programs write."""
