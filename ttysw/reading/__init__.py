"""Reading a whole screen at once: as text, as styled runs, and as HTML or SVG."""
