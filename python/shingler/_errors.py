"""shingler's own exceptions. A missing file raises OSError, and a wrong setting ValueError or TypeError."""


class ShinglerError(Exception):
    """A whole operation failed. One bad file in a scan is not an error: it is listed in the report's `skipped`."""


class UnreadableError(ShinglerError):
    """A file that is needed gave no text, or none of the documents did."""


class TooLargeError(ShinglerError):
    """The documents do not fit in memory. An archive or `shingler.spark` can take more."""
