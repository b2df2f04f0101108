"""The files of a hazard model."""
