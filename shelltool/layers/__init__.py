"""Several terminals behind one keyboard: sxt, shl, and groups that outlive their window."""
