"""All that the land shows, ready for a scene or an export."""

from functools import cached_property

from ..arrays import Floats
from ..geometry.assembly import Assembly
from ..geometry.height_grid import HeightGrid
from .cover import Cover
from .crops import crops_of
from .fields import Fields, field_skin, fields_of, tea_skin
from .ground import ground_skin
from .land import Land
from .planting import Planting, canopy_of, together
from .skins import Skin, joined
from .waterworks import waterworks
from .woods import RANKS_M, woods_of


class Scenery:
    def __init__(self, land: Land) -> None:
        self.land, self._cover = land, Cover(land)

    @cached_property
    def _fields(self) -> Fields:
        return fields_of(self._cover)

    def ground(self, reach: float = float("inf")) -> Skin:
        return ground_skin(self._cover, reach)

    def fields(self) -> Skin:
        return joined([field_skin(self._cover, self._fields), tea_skin(self._cover)])

    def waters(self) -> Assembly:
        return waterworks(self.land)

    @cached_property
    def woods(self) -> Planting:
        return together(woods_of(self._cover))

    def crops(self) -> Planting:
        return together(crops_of(self.land, self._fields))

    @cached_property
    def _canopy(self) -> HeightGrid:
        return canopy_of(self.woods, self.land.centre, self.land.radius + 1.5 * RANKS_M[0][0])

    def canopy(self, points: Floats) -> Floats:
        """How high the trees stand above the ground."""
        return self._canopy.at(points)
