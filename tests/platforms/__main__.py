"""Download and compile ahead what these tests need. They would do it themselves, but CI does it while others run."""

import tempfile
from pathlib import Path

from platforms import arm, wheel_choice, wine
from tools.native import build_library
from tools.wheels import PLATFORM_TAGS, wheels_of_zip

with tempfile.TemporaryDirectory() as folder:
    arm.build(Path(folder))
    if wine.CAN_RUN:
        build_library(Path(folder), wine.TARGET)
        wine.set_up()
if wheel_choice.RUNS_THE_FIRST_BLENDER:
    wheel_choice.first_blender()
    for platform in PLATFORM_TAGS:
        wheels_of_zip(platform)
