"""The chapters of a calculation report."""
