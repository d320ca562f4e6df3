"""What System V's sxt driver did in the kernel."""
