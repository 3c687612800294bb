# Only other compiled modules use this one: see _alike.pxd.
