"""Probabilistic seismic hazard. Places are in degrees, and rates are per year."""
