"""What we read from the system: users' files and /proc."""
