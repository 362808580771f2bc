"""The error that the command line reports without a traceback."""


class UsageError(ValueError):
    """Bad usage or bad input. The message names the cause, and the exit status is 2."""
