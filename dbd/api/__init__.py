"""The library: `dbd.prove` and `dbd.Theory`. It never forks, prints or installs a signal handler."""
