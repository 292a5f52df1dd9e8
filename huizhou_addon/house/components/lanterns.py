"""Lanterns (灯笼), each on an iron arm or a cord."""

from ...geometry.assembly import Role
from ...geometry.builder import Builder
from ...kit.ornaments import LANTERN_DROP
from ..lanterns import CLEARANCE_M, FORMS, STRUNG_APART, lanterns_of
from ..scheme import Lantern, Unit

ARM_M = 0.42
ARM_BED_M = 0.12
ARM_NOSE_M = 0.03
ARM_SECTION_M = (0.018, 0.018)
CORD_M = 0.3
CORD_THICKNESS_M = 0.012


def arm_of(lantern: Lantern) -> float:
    return max(ARM_M, lantern.size / 2 + CLEARANCE_M)


def drop_of(lantern: Lantern) -> float:
    """From where it is hung down to its tassel's end."""
    count, _, height = FORMS[lantern.kind]
    return lantern.size * height * (LANTERN_DROP + (count - 1) * STRUNG_APART)


def _hang(out: Builder, lantern: Lantern, x: float, y: float, z: float) -> None:
    count, width, height = FORMS[lantern.kind]
    width, height = width * lantern.size, height * lantern.size
    for below in range(count):
        out.place("lantern", (x, y, z - below * STRUNG_APART * height), (width, width, height))


def lantern(unit: Unit, out: Builder) -> None:
    for each in lanterns_of(unit):
        (x, y, z), wall = each.hook, each.wall
        out.piece("lantern", (each.size, each.size, drop_of(each)))
        if wall is None:
            out.cylinder(Role.INK, x, y, (z - CORD_M, z), CORD_THICKNESS_M)
            _hang(out, each, x, y, z - CORD_M)
            continue
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            out.bar(Role.METAL, (x, ARM_BED_M, z), (x, -arm_of(each) - ARM_NOSE_M, z), *ARM_SECTION_M)
            _hang(out, each, x, -arm_of(each), z)
