"""A learned exterior in a house's place."""

from ..errors import InputError
from ..geometry.assembly import Assembly
from ..site.model import House


def exterior_assembly(house: House) -> Assembly:
    raise InputError(f"there is no feature {'exterior'!r}")
