"""Errors that a user can act on."""


class InputError(ValueError):
    """Input that cannot be used. The message names the file or value, and the cause."""
