"""From the terminal to a layer: keys and pastes."""
