"""Ground motion: records, their spectra, oscillators and simulation."""
