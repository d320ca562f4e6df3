"""From the layers to the terminal: whose output is shown, and how."""
