"""What connects a terminal to a program."""
