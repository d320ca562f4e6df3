"""What a named group keeps on disk, so that it can be restored after a reboot or a crash."""
