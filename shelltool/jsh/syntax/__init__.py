"""From text to a tree, and the notations for patterns and escapes. Nothing here knows of a running shell."""
