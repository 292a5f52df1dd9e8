import atexit
import fcntl
import os
import sys

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
pytest.register_assert_rewrite("support")


def pytest_configure(config):
    config.addinivalue_line("markers", "bare_file: the scene starts without the shared materials")
    config.addinivalue_line("markers", "whole_landscape: a scene's landscape is not cut down to save time")
    # Each core has a worker already, and idle threads of BLAS and PyTorch spin. Workers inherit these.
    if getattr(config.option, "numprocesses", None):
        for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
            os.environ.setdefault(name, "1")


@pytest.fixture(scope="session")
def made_once(tmp_path_factory):
    """`made_once(name, make)` gives a folder that `make(folder)` filled, once for all workers. Only read from it."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def folder_of(name, make):
        folder, done = root / name, root / f"{name}.done"
        with (root / f"{name}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not done.exists():
                folder.mkdir(exist_ok=True)
                make(folder)
                done.touch()
        return folder

    return folder_of


def pytest_sessionfinish(session, exitstatus):
    # As a module, Blender 4.2 crashes while Python shuts down, if an add-on was ever registered.
    if getattr(sys.modules.get("bpy"), "app", None) and sys.modules["bpy"].app.version < (4, 3):
        atexit.register(lambda: (sys.stdout.flush(), os._exit(exitstatus)))
