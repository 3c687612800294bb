"""The library: `dbd.prove` and `dbd.Theory`. It prints nothing and installs no signal handler."""
