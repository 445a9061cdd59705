"""The two ways in which swarmsplit refuses or fails. Their text is written for the user."""


class InputError(ValueError):
    """A file, flag or argument is wrong. The command line exits with status 2."""


class RunError(RuntimeError):
    """Sound input failed while running. The command line exits with status 1."""
