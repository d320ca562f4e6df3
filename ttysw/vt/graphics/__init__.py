"""The three image protocols. They are loaded when the first image comes."""
