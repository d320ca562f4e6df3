"""The control sequences, with a file for each family."""
