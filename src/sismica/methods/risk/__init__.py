"""From a capacity curve to the expected loss, after Servín Olivera (2022)."""
