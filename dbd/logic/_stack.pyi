def allow_frames(frames: int) -> None:
    """Let this thread, and no other, recurse so much deeper than the recursion limit. Its stack must have room."""
