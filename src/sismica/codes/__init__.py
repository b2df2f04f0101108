"""The rules of the Mexico City building code, one module for each edition."""
