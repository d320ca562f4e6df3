"""Channels on a text terminal, for shl, mscreen and sxt."""
