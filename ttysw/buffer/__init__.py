"""Where cells are kept: the grid, the history, and the tables of what does not fit in a cell."""
