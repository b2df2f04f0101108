"""Many buildings: their screening, ranking, neighbours and loss."""
