"""The terminal, as a library."""
