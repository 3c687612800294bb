"""Access-limited logic: rules that follow paths between frames, and reasoning by contradiction to a given depth."""
