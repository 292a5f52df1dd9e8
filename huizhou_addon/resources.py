"""Where the shipped text assets are."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def asset_path(*parts: str) -> Path:
    """Wheels and zips hold assets/ inside the package; a checkout holds it alongside."""
    packaged = _PACKAGE / "assets"
    return (packaged if packaged.is_dir() else _PACKAGE.parent / "assets").joinpath(*parts)


EXAMPLE_SITE = asset_path("examples", "moon_pond.geojson")
EXAMPLE_TOWN = asset_path("examples", "town.geojson")
EXAMPLES = {"example": EXAMPLE_SITE, "example-town": EXAMPLE_TOWN}
