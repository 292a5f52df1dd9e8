"""Apply every edit that is made on a wall."""

from ...site.model import House
from ..scheme import Unit
from .fitting import Fitting
from .lanterns import fit_beam_lanterns, fit_wall_lanterns
from .matou_walls import fit_matou_walls
from .openings import fit_openings
from .sides import named_sides


def fit_edits(house: House, parts: list[tuple[str, Unit]]) -> Fitting:
    """The units are changed in place. A wall's top comes first, then its openings, then what hangs beside those."""
    fitting = Fitting(house.edits, [unit for _, unit in parts], named_sides(house, parts))
    for unit in fitting.units:
        unit.lanterns = []
    for side in fitting.sides.values():
        fit_matou_walls(fitting, side)
        fit_wall_lanterns(fitting, side, *fit_openings(fitting, side))
    fit_beam_lanterns(fitting)
    return fitting
