def exit_when_closed(descriptor: int) -> None:
    """End this process as soon as the pipe that it reads has no writer left."""
