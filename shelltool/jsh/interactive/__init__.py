"""The shell at a prompt: the command loop, line editing, completion and mail."""
