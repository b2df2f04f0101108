"""Reports: one document model, its figures and its renderings. Nothing here recomputes."""
