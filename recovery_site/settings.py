"""Django's settings. ``docs/running.md`` lists the environment variables."""

import os
from datetime import timedelta
from importlib.resources import files

from django.http.request import split_domain_port

from recovery_site.core import environment

DATA_DIR = environment.data_folder()
DEBUG = environment.flag("SKYMEND_DEBUG")
ROOT_URLCONF = "recovery_site.urls"
WSGI_APPLICATION = "recovery_site.wsgi.application"
TIME_ZONE = environment.time_zone()
USE_I18N = False
DATETIME_FORMAT = "j M Y, H:i"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_dramatiq",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "recovery_site.accounts",
    "recovery_site.teams",
    "recovery_site.instances",
    "recovery_site.scenarios",
    "recovery_site.plans",
    "recovery_site.runs",
    "recovery_site.pins",
    "recovery_site.edits",
    "recovery_site.desk",
    "recovery_site.pages",
]

MIDDLEWARE = [
    "recovery_site.runs.health.answer_health",
    "recovery_site.core.logs.log_requests",
    "recovery_site.core.redirects.keep_method",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "recovery_site.core.spooling.report_lost_bodies",
    "recovery_site.core.caches.notice_restores",
    # This comes before the sessions and messages, so that the answer which it repeats has their cookies.
    "recovery_site.core.resending.ActOnceMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "recovery_site.teams.acting.keep_request",
    "django_htmx.middleware.HtmxMiddleware",
    # Every page needs a sign-in unless its view is marked ``login_not_required``.
    "recovery_site.accounts.middleware.SignInRequiredMiddleware",
    # This comes after the sign-in, so that a browser which has lost its cookies is asked to sign in.
    "django.middleware.csrf.CsrfViewMiddleware",
    "recovery_site.access.ViewersOnlyReadMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "recovery_site.core.races.LostRaceMiddleware",
    "recovery_site.pages.time_choice.DisplayMiddleware",
]

# Storage

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": environment.database(DATA_DIR)}
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "recovery_site.core.spooling.TemporaryUploadHandler",
]

# Pages

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [environment.assets_folder("templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "recovery_site.pages.time_choice.in_templates",
            ]
        },
    }
]
FORM_RENDERER = "recovery_site.core.rendering.FormRenderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [environment.assets_folder("static"), ("plotly", str(files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True

# Security

SECRET_KEY = os.environ.get("SKYMEND_SECRET_KEY") or environment.secret_key(DATA_DIR)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.allowed_hosts()]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        # Plotly writes its styles into the page.
        "style-src": ["'self'", "'unsafe-inline'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

PROXY_ADDRESS = None
if _public := environment.public_address():
    PROXY_ADDRESS = environment.proxy_address()
    ALLOWED_HOSTS.append(split_domain_port(_public.netloc)[0])
    CSRF_TRUSTED_ORIGINS = [f"https://{_public.netloc}"]
    SECURE_SSL_HOST = _public.netloc
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LOGIN_URL = "accounts:sign_in"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "accounts:sign_in"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=5)
# A lockout needs both, so one person's typos lock out neither their office nor the account elsewhere.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["recovery_site.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": [
        "rest_framework.permissions.IsAuthenticated",
        "recovery_site.api.roles.ViewersOnlyRead",
        "recovery_site.api.bodies.BodyIsUnderstood",
    ],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PAGINATION_CLASS": "recovery_site.api.paging.Paging",
    "DEFAULT_METADATA_CLASS": "recovery_site.api.openapi.BriefMetadata",
    "EXCEPTION_HANDLER": "recovery_site.api.errors.handle_refusal",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Skymend API",
    "DESCRIPTION": "Import an airline, describe what went wrong, run the solver and fetch the plan.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "recovery_site.api.openapi.add_refusals",
    ],
}

# Runs

DRAMATIQ_BROKER = {
    **environment.broker(),
    "MIDDLEWARE": ["django_dramatiq.middleware.DbConnectionsMiddleware"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "recovery_site.core.logs.LineFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        "recovery_site": {"level": environment.log_level()},
        "waitress.queue": {"level": "ERROR"},
    },
}
