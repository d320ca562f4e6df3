"""What keys, the mouse and pastes send to a program."""
