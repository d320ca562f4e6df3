"""The layers' images on a text terminal. It is loaded when the first one is to be drawn."""
