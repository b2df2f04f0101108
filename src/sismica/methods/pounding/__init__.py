"""Pounding between neighbours, and the gap they need, after Sánchez Ballinas (2024)."""
