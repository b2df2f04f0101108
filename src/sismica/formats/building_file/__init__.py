"""The building file: TOML, with long lists in tables beside it."""
