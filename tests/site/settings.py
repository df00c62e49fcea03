"""The site's own settings, on a data folder that lasts for one test session."""

import atexit
import os
import shutil
import tempfile

os.environ["SKYMEND_DATA_DIR"] = tempfile.mkdtemp(prefix="skymend-tests-")
atexit.register(shutil.rmtree, os.environ["SKYMEND_DATA_DIR"], ignore_errors=True)

from recovery_site.settings import *  # noqa: E402, F403
from recovery_site.settings import DATABASES  # noqa: E402

# A file where a worker looks for it, since a worker is another process.
DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
