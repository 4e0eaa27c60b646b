"""Tokens that an account makes for its own scripts. Only their digests are stored."""

import hashlib
import secrets
from typing import Any

from django.contrib.auth.models import User
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import TokenAuthentication
from rest_framework.exceptions import AuthenticationFailed

from processing.errors import InputError
from webapp.alerts.models import BoardToken

MAX_TOKENS = 20


def make_token(account: User, name: str) -> tuple[BoardToken, str]:
    if BoardToken.objects.filter(account=account).count() >= MAX_TOKENS:
        raise InputError(f"An account has at most {MAX_TOKENS} tokens. Revoke one first.")
    key = secrets.token_hex(24)
    return BoardToken.objects.create(account=account, name=name, digest=_digest(key)), key


def _digest(key: str) -> str:
    return hashlib.sha256(key.encode()).hexdigest()


class BoardTokenAuthentication(TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, Any]:
        token = BoardToken.objects.filter(digest=_digest(key), account__is_active=True).first()
        if token is None:
            raise AuthenticationFailed("The token is unknown, or has been revoked.")
        return token.account, token


class BoardTokenScheme(OpenApiAuthenticationExtension):
    target_class = BoardTokenAuthentication
    name = "boardToken"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Made on the page /dispatch/."}
