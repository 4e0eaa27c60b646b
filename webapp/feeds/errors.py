class UnavailableError(Exception):
    """A provider did not answer properly. A later try may succeed."""

    def __init__(self, message: str, retry_after_s: float = 0, status: int | None = None) -> None:
        super().__init__(message)
        self.retry_after_s = retry_after_s
        self.status = status
