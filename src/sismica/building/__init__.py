"""The validated description of a building, and what follows from its geometry alone."""
