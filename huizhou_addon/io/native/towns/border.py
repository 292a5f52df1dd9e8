"""The border layout of section 5.1: a Block is one patch, and each of its members names a compass region."""

from dataclasses import replace

from ....errors import InputError
from ....site.rings import Ring, checked_polygon
from ....town.flat_site import usual_patch
from ....town.hierarchy import SIDE_HOUSES, Allotment, Block, Patch, Town, hull_of
from ....town.productions import DEFAULT_NAME, town_record
from ....town.topologies import HOUSE, YARD, topologies
from ...common.markup import Element, local_name
from .document import as_text, child, children, text_of
from .notes import (
    Faults,
    Names,
    add_ground_notes,
    add_note,
    house_note,
    note_of,
    noted_ground,
    noted_house,
    reading_note,
    ring_from,
    shape_note,
)

ROWS = ("SOUTH", "CENTER", "NORTH")  # from the street backwards
FLANKS = {"WEST": SIDE_HOUSES["left"], "EAST": SIDE_HOUSES["right"]}
NAME_ATTRIBUTES = {"Block": "BlockName", "House": "housename", "Yard": "yardname"}
LAYOUT_TYPE = "BorderLayout"


def _rounded(outline: Ring) -> list[list[float]]:
    return [[round(value, 5) + 0.0 for value in point] for point in outline]


def _add(parent: Element, tag: str, name: str) -> Element:
    parent.append(element := parent.makeelement(tag, {NAME_ATTRIBUTES[tag]: as_text(name)}))
    return element


def border_document(town: Town) -> Element:
    from lxml import etree

    root = etree.Element("City", CityName=as_text(town.name))
    add_ground_notes(root, town.ground, town.style, ("roads", "water", "boundaries", "archways"))
    for block in town.blocks:
        for patch in block.patches:
            element = _add(root, "Block", patch.name)
            add_note(element, {"block": block.name})
            rows = iter(ROWS[1:] if len(patch.allotments) == 1 else ROWS)
            for allotment in patch.allotments:
                member = _add(element, "Yard" if allotment.kind == YARD else "House", allotment.name)
                flank = next((region for region, kind in FLANKS.items() if kind == allotment.kind), None)
                etree.SubElement(member, "Layout", layouttype=LAYOUT_TYPE).text = flank or next(rows)
                add_note(member, {"outline": _rounded(allotment.outline)})
                add_note(member, house_note(allotment.house, allotment.name) if allotment.house else {})
                add_note(member, shape_note(allotment.house) if allotment.house else {})
    return root


def _regions(block: Element, faults: Faults) -> dict[str, Element]:
    """In the order of the rows, and then the flanks."""
    found: dict[str, Element] = {}
    for member in (node for node in block if local_name(node) in ("House", "Yard")):
        with faults.about(member, member.get(NAME_ATTRIBUTES[local_name(member)], "")):
            layout = child(member, "Layout")
            if layout is None:
                raise InputError(f"it has no {'Layout'}; it must hold {'Layout'}")
            if layout.get("layouttype", LAYOUT_TYPE) != LAYOUT_TYPE:
                raise InputError(f"{'layouttype'} is {layout.get('layouttype')!r}; it must be {LAYOUT_TYPE}")
            region, allowed = text_of(layout).upper(), (*ROWS, *(FLANKS if local_name(member) == "House" else ()))
            if region not in allowed:
                raise InputError(f"{'Layout'} is {text_of(layout)!r}; it must be one of {', '.join(allowed)}")
            if found.setdefault(region, member) is not member:
                raise InputError(f"{region} is already taken, in line {found[region].sourceline}")
    return {region: found[region] for region in (*ROWS, *FLANKS) if region in found}


def _topology(kinds: list[str]) -> tuple[int, bool]:
    """Its number, and whether its street is to the north."""
    rows = [kind for kind in kinds if kind in (HOUSE, YARD)]
    sides = [side for side, kind in SIDE_HOUSES.items() if kind in kinds]
    for topology in topologies().values():
        if topology.rows in (rows, rows[::-1]) and (topology.houses == 1 or topology.side_houses == sides):
            return topology.number, topology.rows != rows
    raise InputError("its houses and yards make none of the seven topologies")


class _Reader:
    def __init__(self, style: str, faults: Faults) -> None:
        self._style, self._faults, self._names = style, faults, Names()
        self._east = 0.0  # patches with no size of their own stand in a row

    def _usual(self, name: str, topology: int, is_turned: bool) -> list[Allotment]:
        patch = usual_patch(name, topology, self._east, self._style, is_turned=is_turned)
        self._east = max(x for x, _ in patch.outline)
        order = [allotment for allotment in patch.allotments if allotment.kind in (HOUSE, YARD)]
        return order[:: -1 if is_turned else 1] + [a for a in patch.allotments if a not in order]

    def patch(self, block: Element, name: str) -> Patch | None:
        before, members = len(self._faults), _regions(block, self._faults)
        if len(self._faults) > before:
            return None
        kinds = [FLANKS.get(region, local_name(member).lower()) for region, member in members.items()]
        notes = [note_of(member) for member in members.values()]
        topology, is_turned = _topology(kinds)
        is_sized = all("outline" in note for note in notes)
        usual = [] if is_sized else self._usual(name, topology, is_turned)
        if not is_sized and len(usual) != len(kinds):
            raise InputError("its houses and yards make none of the seven topologies")
        allotments = []
        for index, (member, kind, note) in enumerate(zip(members.values(), kinds, notes, strict=True)):
            own = member.get(NAME_ATTRIBUTES[local_name(member)], "").strip()
            with reading_note():
                outline = ring_from(note["outline"]) if is_sized else usual[index].outline
                checked_polygon(outline)
            house = None
            if kind == HOUSE:
                made = None if is_sized else usual[index].house
                note = note if made is None else {**house_note(made, str(made.id)), **note}
                house = noted_house(note, own, self._names, outline)
            allotments.append(Allotment(own, kind, outline, house, member.sourceline))
        return Patch(name, topology, hull_of([a.outline for a in allotments]), tuple(allotments), block.sourceline)

    def blocks(self, root: Element) -> list[Block]:
        members: dict[str, list[Patch]] = {}
        for element in [root] if local_name(root) == "Block" else children(root, "Block"):
            name = self._names.unique(element.get("BlockName", "").strip(), "Patch")
            with self._faults.about(element, name):
                if patch := self.patch(element, name):
                    members.setdefault(str(note_of(element).get("block", name)), []).append(patch)
        return [Block(name, hull_of([p.outline for p in own]), tuple(own)) for name, own in members.items()]


def border_town(root: Element, style: str, faults: Faults) -> Town:
    ground = noted_ground(note_of(root))
    name = root.get("CityName", str(town_record(ground).get("name", DEFAULT_NAME)))
    return replace(Town(name, style, ground, ()), blocks=tuple(_Reader(style, faults).blocks(root)))
