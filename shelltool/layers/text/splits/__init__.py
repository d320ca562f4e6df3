"""Several channels side by side on a text terminal: their rectangles, the borders and the mouse."""
