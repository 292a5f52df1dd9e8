"""The colours that weather adds to those of the palette."""

WEATHERED_TILE = "52514E"  # where it faces the sky
NEW_TILE = "6A6C6D"
SILVER_TIMBER = "87867F"  # in the full weather
# Where the lime has fallen: the coat of earth under it, then brick above and rubble below.
UNDERCOAT, BARE_BRICKS, RUBBLE = "AB9F88", ("5C5E5F", "8F8C84"), ("5D5C58", "9C9280")
FALLEN_LEAVES = ("5E4630", "A3733A")
SNOW = "F1F3F7"
SLABS = ("A09B8F", "74797A")
