"""What one shell remembers: its variables, options and history, and the `Shell` that holds them."""
