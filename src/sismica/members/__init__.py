"""Materials, cross-sections and their analysis."""
