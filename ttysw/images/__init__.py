"""Images without Qt: their pixels, their decoders, and the store that ties them to rows."""
