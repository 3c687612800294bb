import sys

sys.setrecursionlimit(20_000)
