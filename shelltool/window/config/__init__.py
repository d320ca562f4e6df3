"""Options, resources and the files that hold them."""
