"""Every colour of a building, in sRGB: Blender's materials and the exported ones both draw on these.

They are model-authored defaults, compared with photographs of Hongcun and Wuyuan.
"""

LIME = "E8E5DC"
AGED_LIME = "C2C1BA"
STREAK = "6E706B"
SOOT = "45474A"
OCHRE = "C9AF7C"
TILE = "35373A"
WEATHERED_TILE = "52514E"  # where it faces the sky
NEW_TILE = "6A6C6D"
LICHEN = "85857B"
BRICK = "7C8082"
INK = "222326"
BLUESTONE = "5E666A"
GRANITE = "A39E92"
TIMBER = "5A412C"
BLEACHED_TIMBER = "70634F"
SILVER_TIMBER = "797A76"  # in the full weather
DOOR = "1E1917"
SHOP_RED = "6E2F24"
LANTERN = "C8281A"
BRASS = "7A6238"
MOSS = "59633F"
WATER = "596344"
EARTH = "77705F"
FIELD = "555E36"
FOREST = "2E3D24"
DARK_LEAF = "33492A"
LIGHT_LEAF = "5F7432"
RED_LEAF = "96422A"
BARK = "4E463C"
HAZE = "AFC4DC"
VERMILION = "7E291D"
AZURITE = "1F4472"
MALACHITE = "23614F"
GILT = "C29E4A"
GLAZE = "21503A"
LIGHT_GLAZE = "3C6238"
WHORL = "B9C9BC"  # the pale lines of a painted beam (彩画)
PALE_LICHEN = "9A9C80"  # on an archway's stone
DEAD_MOSS = "3A3628"  # on tiles
DRESSED_BLUESTONE = "777C7C"
# Where the lime has fallen: the coat of earth under it, then brick above and rubble below.
UNDERCOAT, BARE_BRICKS, RUBBLE = "AB9F88", ("5C5E5F", "8F8C84"), ("5D5C58", "9C9280")
FALLEN_LEAVES = ("5E4630", "A3733A")
SLABS = ("A09B8F", "74797A")
SNOW = "F1F3F7"
JOINT = "2A2B22"  # between slabs
SHOP_BROWN = "3D2C22"
FADED_LANTERN = "D4705A"
LANTERN_LIGHT, LANTERN_GLOW = "FF9648", "6E1404"  # what it casts, and how it looks

# Near plants, through the year.
SHADED_LEAF, GLOSSY_LEAF, SUMMER_LEAF, YOUNG_LEAF = "2B3C29", "556A42", "677B49", "7E9256"
BLOSSOM, PETAL, GOLD_LEAF, DEAD_LEAF = "F2DADC", "C4566E", "C9A03C", "75603F"
SNOW_ON_LEAVES = "EEF1F5"

# Household things, each a Dye.
OLD_WOOD, CUT_WOOD, BAMBOO, WICKER, MATTING, ROSEWOOD = "6B5F50", "A3875F", "9A8652", "96784C", "2C2A27", "33201A"
STONEWARE, CLAY, PORCELAIN, COBALT = "453223", "80583F", "BCC3C0", "3F5883"
INDIGO, LINEN, MADDER, RED_SILK = "33435F", "C9C5B8", "94504A", "8C1E16"
RED_PAPER, PAPER, INK_WASH, BRUSH_INK, LANTERN_PAPER = "A42C22", "BDAE8A", "77796F", "1A1A1C", "B03024"
CHILLI, MAIZE, HAM, DAMP_MOSS = "B3261A", "D9A226", "6E3E28", "414E28"
SUN_BLEACHED = "D8CCBC"  # what they all fade towards

# The mean colour of a surface, with its weathering.
MEAN_LIME, MEAN_TILE, MEAN_STONE = "C2C1BC", "4C4C4A", "7F7E79"

# Newer houses.
GLASS, STUCCO, TRIM = "27323A", "D8D0BE", "E6E4DE"
CURTAIN = "8D897E"
RENDERS = (STUCCO, "C9B48F", "DEDBD2", "B9B2A2", "CDBFA6")
BOARDS = ("8C9AA3", "C9C4B2", "8D9680", "6F7E8C")
RED_BRICKS, MORTAR = ("5E3A2E", "855640"), "A8A090"


def mixed(under: str, over: str, share: float) -> str:
    """So much of the way from one colour to the other."""
    pairs = zip(bytes.fromhex(under), bytes.fromhex(over), strict=True)
    return bytes(round(low + (high - low) * share) for low, high in pairs).hex().upper()
