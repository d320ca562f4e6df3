"""The real terminal that the user sits at: its device, what it can do, and its colours."""
