"""Gate-window walls from grid templates (Liu et al. 2006, section 4.4)."""

import json
from collections.abc import Sequence
from functools import cache

from ..resources import asset_path
from .openings import CORNER_M, CORNICE_M, EYEBROW_M, is_clear
from .parameters import Parameters
from .scheme import Opening, Wall

GATE, WINDOW = "G", "W"
LEAST_CELL_M = 1.7
GROUND_SILL_M = 1.15
OVER_BASE_M = 0.1  # from the stone base up to a sill, at least


@cache
def grids() -> dict[str, list[str]]:
    found: dict[str, list[str]] = json.loads(asset_path("town", "facades.json").read_text(encoding="utf-8"))["grids"]
    return found


def fitting_grid(p: Parameters) -> list[str]:
    """The chosen grid, or else the first whose cells are wide enough on this wall."""
    options = [grids()[p.facade_grid], *grids().values()]
    return next((grid for grid in options if p.width / len(grid[0]) >= LEAST_CELL_M), options[-1])


def gate_shift(p: Parameters) -> float:
    """From the middle of the wall to the middle of the gate's cell."""
    ground = fitting_grid(p)[-1]
    return float(((ground.index(GATE) + 0.5) / len(ground) - 0.5) * (p.width - 2 * (p.wall_thickness + CORNER_M)))


def add_grid_windows(p: Parameters, wall: Wall, levels: Sequence[float], *, on_ground: bool = True) -> None:
    """The ground storey takes the grid's last row, and every storey above it the first."""
    grid, margin = fitting_grid(p), p.wall_thickness + CORNER_M
    dressed = p.window_width + 2 * EYEBROW_M[0]
    highest = wall.shoulder - CORNICE_M - p.window_height - EYEBROW_M[1]
    rows = [(min(level + p.window_sill, highest), grid[0]) for level in levels]
    rows += [(p.platform_height + GROUND_SILL_M, grid[-1])] * on_ground
    for sill, row in rows if wall.length >= 2 * margin + dressed else ():
        for cell in (cell for cell, kind in enumerate(row) if kind == WINDOW):
            centre = margin + (cell + 0.5) * (wall.length - 2 * margin) / len(row)
            centre = min(max(centre, margin + dressed / 2), wall.length - margin - dressed / 2)
            top = sill + p.window_height + EYEBROW_M[1]
            window = Opening("window", centre, sill, p.window_width, p.window_height, dressing=(dressed, top))
            if sill > p.wall_base_height + OVER_BASE_M and is_clear(wall, window):
                wall.openings.append(window)
