"""From a building to a model for the engine, and its linear analysis under a code."""
