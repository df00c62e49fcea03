"""The caller's account and tokens, and the administrator's switch."""

from django.contrib.auth.models import User
from django.contrib.auth.password_validation import validate_password
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.exceptions import PermissionDenied
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.throttling import UserRateThrottle
from rest_framework.views import APIView

from recovery_site.access import is_administrator, tokens_of
from recovery_site.accounts import registration
from recovery_site.accounts.forms import SignUpForm
from recovery_site.accounts.models import ApiToken
from recovery_site.api.base import OwnedViewSet
from recovery_site.api.bodies import BodyIsUnderstood


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = ApiToken
        fields = ["id", "name", "prefix", "created"]
        read_only_fields = ["prefix"]


class NewTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, help_text="Given once, when it is made.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "token"]


class PasswordSerializer(serializers.Serializer):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)

    def validate_old_password(self, password: str) -> str:
        if not self.context["request"].user.check_password(password):
            raise serializers.ValidationError("This is not the account's password.")
        return password

    def validate_new_password(self, password: str) -> str:
        validate_password(password, self.context["request"].user)
        return password


class SignUpSerializer(serializers.Serializer):
    username = serializers.CharField()
    password = serializers.CharField(trim_whitespace=False, write_only=True)
    token = serializers.CharField(read_only=True, help_text="The new account's token, given once.")


class SignUpPolicySerializer(serializers.Serializer):
    open = serializers.BooleanField()


class Tokens(mixins.ListModelMixin, mixins.DestroyModelMixin, OwnedViewSet):
    """Your API tokens. Deleting one revokes it."""

    queryset = ApiToken.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[ApiToken]:
        return tokens_of(self.owner)

    @extend_schema(responses={201: NewTokenSerializer})
    def create(self, request: Request) -> Response:
        """Make another token."""
        token, secret = ApiToken.issue(self.owner, self.validated(TokenSerializer)["name"])
        return Response({**TokenSerializer(token).data, "token": secret}, status.HTTP_201_CREATED)


class PasswordThrottle(UserRateThrottle):
    """Limits attempts to change a password, so that a token cannot be used to guess it."""

    rate = "5/minute"


class Account(OwnedViewSet):
    queryset = User.objects.none()

    @extend_schema(request=PasswordSerializer, responses={204: None})
    @action(["POST"], detail=False, throttle_classes=[PasswordThrottle])
    def password(self, request: Request) -> Response:
        """Change your password."""
        self.owner.set_password(self.validated(PasswordSerializer)["new_password"])
        self.owner.save(update_fields=["password"])
        return Response(status=status.HTTP_204_NO_CONTENT)

    @extend_schema(request=SignUpSerializer, responses={201: SignUpSerializer})
    @action(["POST"], detail=False, url_path="sign-up")
    def sign_up(self, request: Request) -> Response:
        """Make another account, while sign-up is open."""
        if not registration.sign_up_is_open():
            raise PermissionDenied("An administrator has turned sign-up off.")
        given = self.validated(SignUpSerializer)
        form = SignUpForm({**given, "password1": given["password"], "password2": given["password"]})
        if not form.is_valid():
            errors = {field.rstrip("12"): list(map(str, found)) for field, found in form.errors.items()}
            raise serializers.ValidationError(errors)
        user = registration.register(form.save(commit=False))
        _, secret = ApiToken.issue(user, "Made with the account")
        return Response({"username": user.username, "token": secret}, status.HTTP_201_CREATED)


class IsAdministrator(BasePermission):
    """Admits only the site's administrators."""

    def has_permission(self, request: Request, view: APIView) -> bool:
        return is_administrator(request.user)


class SignUpPolicy(APIView):
    """Whether people can create their own accounts. For administrators."""

    permission_classes = [IsAdministrator, BodyIsUnderstood]
    serializer_class = SignUpPolicySerializer

    def get(self, request: Request) -> Response:
        return Response({"open": registration.sign_up_is_open()})

    def put(self, request: Request) -> Response:
        policy = SignUpPolicySerializer(data=request.data)
        policy.is_valid(raise_exception=True)
        registration.set_sign_up(policy.validated_data["open"])
        return self.get(request)
