"""Small towns, and a document as another program might write one."""

from functools import cache

from huizhou_addon import Area, Road, Site
from huizhou_addon.runs import finish
from huizhou_addon.sampler.backends import choose_backend
from huizhou_addon.town.fill import fill_town
from huizhou_addon.town.productions import TownSettings
from support.sketches import rectangle


def crossing(**changes):
    """A street and a lane, and a canal that the lane crosses."""
    members = {
        "roads": (Road("street", ((-40, 0), (0, 1), (40, -1)), 3.5), Road("lane", ((2, -32), (0, 24)), 2.4)),
        "water": (Area("canal", rectangle(-45, -23, 45, -18)),),
        "boundaries": (Area("edge", rectangle(-30, -18, 30, 17)),),
    }
    return Site(**{**members, **changes})


def fill(site, seed=0, **settings):
    outcome = finish(fill_town(site, seed, choose_backend("cpu").launcher, TownSettings(**settings)))
    assert not outcome.breaks
    return outcome.site


@cache
def small_town(style="huizhou"):
    return fill(crossing(), town_style=style)


def _bounds(*points):
    kind = "Box" if points[0][0] != points[1][0] and points[0][1] != points[1][1] else "LineString"
    listed = "".join(
        f"<CITY:Point><CITY:X>{x}</CITY:X><CITY:Y>{y}</CITY:Y><CITY:Z>0.25</CITY:Z></CITY:Point>" for x, y in points
    )
    return f'<CITY:BoundedBy type="{kind}"><CITY:{kind}>{listed}</CITY:{kind}></CITY:BoundedBy>'


def _text(**members):
    return "".join(f"<CITY:{name}>{value}</CITY:{name}>" for name, value in members.items())


def _house(west, south, east, north):
    def long_wall(tag, y):
        storey = _bounds((west, y), (east, y)) + _text(Height=3.6, Thickness=0.3, Texture="white.jpg")
        return f'<CITY:{tag} type="GateWindowWall"><CITY:FirstFloorWall>{storey}</CITY:FirstFloorWall></CITY:{tag}>\n'

    def side_wall(tag, x):
        members = _text(Name="山墙") + _bounds((x, south), (x, north)) + _text(Thickness=0.3)
        return f'<CITY:{tag} type="ConjunctWall">{members}</CITY:{tag}>\n'

    walls = long_wall("FirstWall", south) + side_wall("SecondWall", east)
    walls += long_wall("ThirdWall", north) + side_wall("ForthWall", west)
    roof = _text(Name="屋顶") + _bounds((west, south), (east, north)) + _text(Length=east - west, Texture="tile.jpg")
    return (
        f'<CITY:House type="residential" Floor="1"><CITY:Wall>\n{walls}</CITY:Wall>\n'
        f'<CITY:Roof type="CommonRoof">{roof}</CITY:Roof></CITY:House>\n'
    )


def allotment(kind, name, west, south, east, north):
    members = _text(Name=name) + _bounds((west, south), (east, north))
    members += "\n" + _house(west, south, east, north) if kind == "house" else _text(Texture="stone.jpg")
    return f'<CITY:Allotment type="{kind}">{members}</CITY:Allotment>\n'


def patch(topology, length, depths, rows, sides=(), west=0.0, name="院落"):
    """Rows run north from Y = 2. Side houses stand in the yard."""
    members, south, east = "", 2.0, west + length
    for number, (kind, depth) in enumerate(zip(rows, depths, strict=True)):
        left, right = (2.5 * (kind == "yard" and side in sides) for side in ("left", "right"))
        members += allotment(kind, f"{kind} {number}", west + left, south, east - right, south + depth)
        members += allotment("leftsidehouse", "西厢", west, south, west + left, south + depth) if left else ""
        members += allotment("rightsidehouse", "东厢", east - right, south, east, south + depth) if right else ""
        south += depth
    head = _text(Name=name) + _bounds((west, 2.0), (east, south)) + _text(PatchTexture="earth.jpg")
    return (
        f'<CITY:Patch type="{topology}">{head}\n<CITY:PatchMember>\n{members}'
        f"{_text(BoundingWall='brick')}</CITY:PatchMember></CITY:Patch>\n"
    )


def document(*patches, encoding="UTF-8", prolog=""):
    """In the paper's form, with boxes and textures and no note of ours."""
    patches = patches or (
        patch(3, 14, (6.5, 5, 7), ("house", "yard", "house"), ("left", "right")),
        patch(4, 9, (4, 7), ("yard", "house"), west=14, name="Li &amp; Wang &lt;东&gt;"),
    )
    road = _text(Name="河坊街") + _bounds((-5, -2), (60, 2))
    block = (
        _text(Name="一坊") + _bounds((0, 2), (60, 40)) + f"\n<CITY:BlockMember>\n{''.join(patches)}</CITY:BlockMember>"
    )
    return (
        f'<?xml version="1.0" encoding="{encoding}"?>\n{prolog}<!-- 测绘 -->\n'
        '<CITY:City xmlns:CITY="http://example.org/city"><CITY:CityModel>\n'
        f"{_text(Name='西塘')}{_bounds((-5, -5), (60, 40))}\n<CITY:CityMember>\n<CITY:Road>{road}</CITY:Road>\n"
        f"<CITY:Block>{block}</CITY:Block>\n</CITY:CityMember></CITY:CityModel></CITY:City>\n"
    )


BORDER = """<Block BlockName="Block1">
  <House housename="北屋"><Layout layouttype="BorderLayout"> NORTH </Layout><Texture>white.jpg</Texture></House>
  <Yard yardname="天井"><Layout layouttype="BorderLayout">CENTER</Layout></Yard>
  <House housename="西厢"><Layout layouttype="BorderLayout">WEST</Layout></House>
  <House housename="南屋"><Layout layouttype="BorderLayout">SOUTH</Layout></House>
</Block>
"""


def content(text):
    """All that a document says, without its layout."""
    from lxml import etree

    raw = text if isinstance(text, bytes) else text.encode()
    root = etree.fromstring(raw, etree.XMLParser(remove_blank_text=True))
    return etree.tostring(root.getroottree(), method="c14n").decode().replace("><", ">\n<").splitlines()
