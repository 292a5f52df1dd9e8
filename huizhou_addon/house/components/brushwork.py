"""The ink paintings on a house's walls."""

import math

from ...geometry.assembly import Detail
from ...geometry.builder import Builder
from ...kit.paintings import CORNER, FRAME, INSIDE, SUBJECTS
from ...kit.pictures import paint_picture
from ..murals import Mural, murals_of
from ..scheme import Unit

PROUD_M = 0.01  # an instance stays flat on a wall that bellies


def _paint(out: Builder, part: str, mural: Mural) -> None:
    left, right, foot, top, kind = mural
    rotation = (0.0, math.pi / 2 * (kind == "right"), 0.0)
    out.place(part, ((left + right) / 2, -PROUD_M, (foot + top) / 2), (right - left, 1.0, top - foot), rotation)


def _inside(low: float, high: float, share: float) -> tuple[float, float]:
    margin = (high - low) * (1 - share) / 2
    return low + margin, high - margin


def brushwork(unit: Unit, out: Builder) -> None:
    p = unit.parameters
    walls = [(wall, murals) for wall in unit.walls if (murals := murals_of(p, wall))]
    if not walls:
        return
    chance = p.chance("murals")
    out.detail = Detail.EXTERIOR if p.wall_painting else Detail.FULL
    for wall, murals in walls:
        with out.at(wall.x, wall.y, 0.0, wall.angle):
            for mural in murals:
                out.piece("ink painting", (mural.right - mural.left, 0.0, mural.top - mural.foot))
                if mural.kind != "scene":
                    _paint(out, CORNER, mural)
                elif p.wall_painting:
                    _paint(out, FRAME, mural)
                    x, z = _inside(mural.left, mural.right, INSIDE[0]), _inside(mural.foot, mural.top, INSIDE[1])
                    paint_picture(out, p.wall_painting, x, -PROUD_M / 2, z)
                else:
                    _paint(out, chance.choice(list(SUBJECTS)), mural)
