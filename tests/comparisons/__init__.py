"""Comparisons with outside values: each is a test's assertion, and a line of the manual."""
