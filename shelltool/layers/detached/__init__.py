"""Named groups: a background process holds the layers, and front ends attach to it over a Unix socket."""
