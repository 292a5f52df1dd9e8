import atexit
import os
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")


def pytest_sessionfinish(session, exitstatus):
    # As a module, Blender 4.2 crashes while Python shuts down, if an add-on was ever registered.
    if getattr(sys.modules.get("bpy"), "app", None) and sys.modules["bpy"].app.version < (4, 3):
        atexit.register(lambda: (sys.stdout.flush(), os._exit(exitstatus)))
