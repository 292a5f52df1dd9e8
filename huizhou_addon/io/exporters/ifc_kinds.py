"""Which class of IFC element each component is."""

# By a component's name, or else by its last word, so that a `yard_wall` is a wall: the class and its predefined type.
_KINDS = {
    "column": ("IfcColumn", "COLUMN"),
    "pillar": ("IfcColumn", "COLUMN"),
    "beam": ("IfcBeam", "BEAM"),
    "lintel": ("IfcBeam", "LINTEL"),
    "purlin": ("IfcMember", "PURLIN"),
    "rafter": ("IfcMember", "RAFTER"),
    "beam_pole": ("IfcMember", "POST"),
    "booklet_pillar": ("IfcMember", "POST"),
    "suspended_pillar": ("IfcMember", "POST"),
    "toukung": ("IfcMember", "BRACE"),
    "queti": ("IfcMember", "BRACE"),
    "yundan": ("IfcMember", "BRACE"),
    "base": ("IfcFooting", "PAD_FOOTING"),
    "platform": ("IfcSlab", "BASESLAB"),
    "foundation": ("IfcSlab", "BASESLAB"),
    "floor": ("IfcSlab", "FLOOR"),
    "wall": ("IfcWall", "SOLIDWALL"),
    "shop_front": ("IfcWall", "MOVABLE"),
    "screen": ("IfcWall", "PARTITIONING"),
    "roof": ("IfcRoof", "NOTDEFINED"),
    "tile": ("IfcCovering", "ROOFING"),
    "ridge": ("IfcCovering", "ROOFING"),
    "door": ("IfcDoor", "DOOR"),
    "window": ("IfcWindow", "WINDOW"),
    "stair": ("IfcStair", "NOTDEFINED"),
    "step": ("IfcStair", "NOTDEFINED"),
    "gallery": ("IfcRailing", "BALUSTRADE"),
    "railing": ("IfcRailing", "BALUSTRADE"),
    "board": ("IfcPlate", "NOTDEFINED"),
    "chimney": ("IfcChimney", "NOTDEFINED"),
}
_BY_PIECE = {("floor", "joist"): ("IfcBeam", "JOIST")}
_OF_A_BUILDING, _OF_THE_LAND = ("IfcBuildingElementProxy", "ELEMENT"), ("IfcGeographicElement", "NOTDEFINED")


def ifc_kind(component: str, kind: str, *, is_setting: bool) -> tuple[str, str]:
    known = _BY_PIECE.get((component, kind)) or _KINDS.get(component) or _KINDS.get(component.rpartition("_")[2])
    return known or (_OF_THE_LAND if is_setting else _OF_A_BUILDING)
