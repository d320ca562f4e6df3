"""mscreen: several login screens on one text terminal."""
