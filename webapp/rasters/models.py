from django.db import models


class Change(models.Model):
    """One row, renewed whenever an input of the outlook is stored or pruned."""

    token = models.CharField(max_length=32)

    def __str__(self) -> str:
        return self.token
