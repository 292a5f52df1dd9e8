"""Run by `make test-window`: the installed zip, in a real Blender window, driven by simulated events."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import pytest
from PIL import ImageGrab

from tools.dist import build_zip

ROOT = Path(__file__).parents[2]
BLENDER = ROOT / "tools" / "window-blender.sh"
SCREENSHOTS = ROOT / "out" / "window"
SIZE = (1600, 1000)
TIME_LIMIT_S = 420


@pytest.fixture(scope="module")
def display():
    reader, writer = os.pipe()
    screen = f"{SIZE[0]}x{SIZE[1]}x24"
    server = subprocess.Popen(["Xvfb", "-displayfd", str(writer), "-screen", "0", screen, "-ac", "-nolisten", "tcp"], pass_fds=[writer])
    os.close(writer)
    with os.fdopen(reader) as announced:
        yield f":{announced.readline().strip()}"
    server.terminate()
    server.wait()


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    return build_zip("linux-x64", tmp_path_factory.mktemp("dist"))


def _watch(blender, folder, display):
    """Take each screenshot that the story asks for, until Blender ends."""
    SCREENSHOTS.mkdir(parents=True, exist_ok=True)
    deadline = time.monotonic() + TIME_LIMIT_S
    while blender.poll() is None:
        if time.monotonic() > deadline:
            os.killpg(blender.pid, signal.SIGKILL)
        for request in folder.glob("*.shot"):
            ImageGrab.grab(xdisplay=display).save(SCREENSHOTS / f"{request.stem}.png")
            request.unlink()
        time.sleep(0.1)


@pytest.mark.parametrize(("story", "language"), [("first_village", "en_US"), ("first_village", "zh_HANS"), ("other_tools", "en_US")])
def test_story(story, language, display, archive):
    with tempfile.TemporaryDirectory(dir=subprocess.check_output([BLENDER, "folder"], text=True).strip()) as name:
        folder = Path(name)
        inside = Path("/tmp") / folder.name
        shutil.copytree(Path(__file__).parent / "inside", folder, dirs_exist_ok=True)
        shutil.copy(archive, folder / "huizhou.zip")
        (folder / "profile").mkdir()
        environment = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "HOME": os.environ["HOME"], "DISPLAY": display, "LANG": "C.UTF-8"}
        environment |= {key: os.environ[key] for key in ("BLENDER", "XDG_CACHE_HOME") if key in os.environ}
        environment |= {"BLENDER_USER_RESOURCES": str(inside / "profile"), "PYTHONUNBUFFERED": "1"}
        options = ["--factory-startup", "--enable-event-simulate", "-noaudio", "--window-geometry", "0", "0", *map(str, SIZE)]
        with (folder / "log").open("w") as log:
            command = [BLENDER, "run", *options, "--python", inside / "main.py", "--", story, language]
            _watch(subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True), folder, display)
        output = (folder / "log").read_text(errors="replace")
    assert "STORY FINISHED" in output, output[-4000:]
    assert not [line for line in output.splitlines() if any(word in line.lower() for word in ("error", "traceback", "warning", "rna_"))], output[-4000:]
