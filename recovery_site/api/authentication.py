from django.contrib.auth.models import User
from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from recovery_site.accounts.models import ApiToken


class TokenAuthentication(authentication.TokenAuthentication):
    """Checks the header ``Authorization: Token ...`` against the stored digests."""

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        token = ApiToken.find(key)
        if token is None or not token.owner.is_active:
            raise AuthenticationFailed("This token is unknown or has been revoked.")
        return token.owner, token
