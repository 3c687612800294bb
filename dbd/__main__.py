import sys

from dbd.front.cli import main

sys.exit(main())
