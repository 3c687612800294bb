import sys

from dbd.cli import main

sys.exit(main())
