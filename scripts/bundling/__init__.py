"""Makes the bundle that `dbd.front.cli.bundle` loads. setup.py runs this for a wheel."""
