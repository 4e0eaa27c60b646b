"""Apart from `errors`, so that the models can raise it without loading the REST framework."""


class NotFoundError(LookupError):
    """The request names a scene, layer or tile that does not exist."""
