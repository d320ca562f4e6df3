"""Layers on a text terminal. shl and mscreen share all of this but the prompt and the session."""
