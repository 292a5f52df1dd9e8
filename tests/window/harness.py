"""Run a story from inside/ against the installed zip, in a real Blender window."""

import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from PIL import ImageGrab

ROOT = Path(__file__).parents[2]
BLENDER = ROOT / "tools" / "window-blender.sh"
SCREENSHOTS = ROOT / "out" / "window"
SIZE = (1600, 1000)
TIME_LIMIT_S = 900


@contextmanager
def virtual_display():
    subprocess.run([BLENDER, "set-up"], check=True)
    reader, writer = os.pipe()
    screen = f"{SIZE[0]}x{SIZE[1]}x24"
    server = subprocess.Popen(
        ["Xvfb", "-displayfd", str(writer), "-screen", "0", screen, "-ac", "-nolisten", "tcp"], pass_fds=[writer]
    )
    os.close(writer)
    try:
        with os.fdopen(reader) as announced:
            yield f":{announced.readline().strip()}"
    finally:
        server.terminate()
        server.wait()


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


def run_story(story, language, display, archive):
    """Returns all that Blender printed."""
    with tempfile.TemporaryDirectory(dir=subprocess.check_output([BLENDER, "folder"], text=True).strip()) as name:
        folder = Path(name)
        inside = Path("/tmp") / folder.name
        shutil.copytree(Path(__file__).parent / "inside", folder, dirs_exist_ok=True)
        shutil.copy(archive, folder / "huizhou.zip")
        (folder / "profile").mkdir()
        environment = {
            "PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
            "HOME": os.environ["HOME"],
            "DISPLAY": display,
            "LANG": "C.UTF-8",
        }
        environment |= {key: os.environ[key] for key in ("BLENDER", "XDG_CACHE_HOME") if key in os.environ}
        environment |= {"BLENDER_USER_RESOURCES": str(inside / "profile"), "PYTHONUNBUFFERED": "1"}
        options = [
            "--factory-startup",
            "--enable-event-simulate",
            "-noaudio",
            "--window-geometry",
            "0",
            "0",
            *map(str, SIZE),
        ]
        with (folder / "log").open("w") as log:
            command = [BLENDER, "run", *options, "--python", inside / "main.py", "--", story, language]
            _watch(
                subprocess.Popen(command, env=environment, stdout=log, stderr=log, start_new_session=True),
                folder,
                display,
            )
        output = (folder / "log").read_text(errors="replace")
    assert "STORY FINISHED" in output, output[-4000:]
    return output
