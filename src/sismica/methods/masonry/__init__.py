"""Low-rise masonry by every method, after Córdova Peralta (2021)."""
