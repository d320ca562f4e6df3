"""Groups on other machines, reached through the user's ssh and `shl --relay`."""
