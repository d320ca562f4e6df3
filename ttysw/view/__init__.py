"""What any front end needs to show a terminal, without Qt."""
