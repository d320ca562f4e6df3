"""shl on a text terminal: its prompt, and the session that joins a group to the terminal."""
