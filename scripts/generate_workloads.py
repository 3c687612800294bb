#!/usr/bin/env python3
"""Write workloads into a folder: FAMILY.SIZE.p for provers, and FAMILY.SIZE.lp for clingo."""

from __future__ import annotations

import argparse
from pathlib import Path

from workloads.families import FAMILIES, SIZE_NAMES, write_workload


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("size", help=f"{', '.join(SIZE_NAMES)}, or a number")
    parser.add_argument("families", nargs="*", metavar="family", help=f"default: all of {', '.join(FAMILIES)}")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.size not in SIZE_NAMES and not options.size.isdecimal():
        parser.error(f"the size is {', '.join(SIZE_NAMES)} or a number, not {options.size!r}")
    names = options.families or list(FAMILIES)
    for name in names:
        if name not in FAMILIES:
            parser.error(f"there is no family {name!r}")
        if FAMILIES[name].size(options.size) < (least := FAMILIES[name].sizes[0]):
            parser.error(f"the least size of {name} is {least}")
    try:
        for name in names:
            print(write_workload(options.folder, name, FAMILIES[name].size(options.size), options.seed))
    except OSError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
