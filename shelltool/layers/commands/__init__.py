"""shl's command language."""
