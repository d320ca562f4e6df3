"""Running commands: the tree is compiled to closures, which redirect, fork and start programs."""
