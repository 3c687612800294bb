"""The compiled part of saturation: all that is done once for each generated clause."""
