"""From a House to its Assembly, by the grammar."""

import warnings
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..errors import InputError, LetteringWarning
from ..geometry.assembly import Assembly, Coat, Detail
from ..geometry.bend import bent
from ..geometry.builder import Builder
from ..kit.catalogue import part_middle
from ..site.model import DWELLING, SIDE_ROUNDING_M, House, naming
from ..site.plots import TOWNHOUSE
from . import shells
from .ageing import ageing_of
from .brushwork import BRUSHWORK_RULES
from .components import (
    brushwork,
    doors,
    frame,
    furniture,
    garden,
    gatehouse,
    lanterns,
    roofs,
    screens,
    shop,
    stonework,
    street,
    walls,
    woodcarving,
)
from .elements.annexes import list_yards
from .elements.fitting import Fitting
from .elements.sides import outline_parts, rectangle_parts
from .elements.walls import fit_edits
from .outlines.plot import set_out_plot
from .parameters import Parameters
from .registry import Component, Grammar, Template
from .remarks import unshown
from .rules import RULES
from .scheme import Unit
from .templates.compound import compound
from .templates.dwelling import dwelling
from .templates.halls import ancestral_hall, yamen
from .templates.pavilion import pavilion
from .templates.townhouse import townhouse
from .yards import yard_units

MASSING, EXTERIOR, FULL = Detail

# The frame is raised and roofed before the walls are closed round it.
COMPONENTS = (
    Component("platform", (), stonework.platform, MASSING),
    Component("column_base", ("platform",), stonework.column_base),
    Component("column", ("column_base",), frame.column, MASSING),
    Component("beam", ("column",), frame.beam),
    Component("beam_pole", ("beam",), frame.beam_pole, FULL),
    Component("purlin", ("column", "beam_pole"), frame.purlin),
    Component("toukung", ("beam",), frame.toukung),
    Component("floor", ("beam",), frame.floor),
    Component("stair", ("platform", "floor"), frame.stair, FULL),
    Component("rafter", ("purlin", "column"), roofs.rafter, FULL),
    Component("wall", ("platform",), walls.wall, MASSING, is_shell=True),
    Component("matou_wall", ("wall",), walls.matou_wall, MASSING, is_shell=True),
    Component("party_wall", ("wall",), street.party_wall, MASSING, is_shell=True),
    Component("roof", ("rafter",), roofs.roof, MASSING, is_shell=True),
    Component("tile", ("roof",), roofs.tile, is_shell=True),
    Component("ridge", ("roof", "tile"), roofs.ridge, is_shell=True),
    Component("door", ("wall",), doors.door, MASSING, is_shell=True),
    Component("window", ("wall",), doors.window, is_shell=True),
    Component("shop_front", ("wall",), shop.shop_front, is_shell=True),
    Component("pent_roof", ("wall",), street.pent_roof, is_shell=True),
    Component("boarding", ("wall",), street.boarding, is_shell=True),
    Component("gatehouse", ("wall", "matou_wall", "door"), gatehouse.gatehouse, is_shell=True),
    Component("door_step", ("platform", "wall"), stonework.door_step),
    Component("gallery", ("column", "floor"), screens.gallery),
    Component("lattice_screen", ("column", "beam", "gallery"), screens.lattice_screen),
    Component("carving", ("column", "beam", "gallery", "lattice_screen"), woodcarving.carving, FULL),
    Component("brushwork", ("wall", "matou_wall"), brushwork.brushwork, FULL, is_shell=True),
    Component("drum_stone", ("door",), stonework.drum_stone),
    Component("lantern", ("wall", "beam", "shop_front"), lanterns.lantern, is_shell=True),
    Component("yard", ("platform",), garden.yard),
    Component("furniture", ("platform", "lattice_screen"), furniture.furniture, FULL),
)
TEMPLATES = (
    Template(DWELLING, dwelling, help="A dwelling round its sky wells"),
    Template("hall", ancestral_hall, (12, 30), (28, 60), "An ancestral hall: gate, court, open hall and shrine"),
    Template("yamen", yamen, (14, 30), (40, 60), "A magistrate's court: gate tower, ceremonial gate and two halls"),
    Template("pavilion", pavilion, (3, 10), (3, 10), "An open pavilion, square or hexagonal"),
    Template("compound", compound, (12, 60), (9, 60), "Several houses of one family, wall to wall"),
    Template(TOWNHOUSE, townhouse, (3, 24), (3, 16), "A house or shop of a Jiangnan water town, between party walls"),
)
PLOT_RULES = ("front_yard", "back_yard", "back_door")  # of the whole outline, and not of its main range
GRAMMAR = Grammar([*COMPONENTS, *RULES, *BRUSHWORK_RULES, *TEMPLATES])
GRAMMAR.listeners.append(shells.forget)


@dataclass(frozen=True)
class Built:
    assembly: Assembly
    parameters: Parameters  # of its first unit, as the rules derived them


def check_known_parts(house: House) -> None:
    """Refuse values out of range. A template or rule that we do not know may yet come from a script."""
    with naming(f"house {house.id!r}"):
        if template := GRAMMAR.templates.get(house.template):
            for name, size, (least, most) in (
                ("width", house.width, template.widths),
                ("depth", house.depth, template.depths),
            ):
                if not least - SIDE_ROUNDING_M <= size <= most + SIDE_ROUNDING_M:
                    raise InputError(f"{name} is {size:.4g} m; a {template.name} must be {least:g} to {most:g} m")
        for name, value in house.overrides.items():
            if name in GRAMMAR.rules:
                GRAMMAR.rules[name].parse(value)


def check_house(house: House) -> None:
    """Refuse whatever the grammar cannot build."""
    with naming(f"house {house.id!r}"):
        if house.template not in GRAMMAR.templates:
            raise InputError(f"template is {house.template!r}; it must be one of {', '.join(GRAMMAR.templates)}")
        for name in house.overrides:
            if name not in GRAMMAR.rules:
                raise InputError(f"there is no parameter {name!r} to override")
    check_known_parts(house)


def set_out(parameters: Parameters) -> list[Unit]:
    return GRAMMAR.templates[parameters.template].set_out(parameters) + yard_units(parameters)


def assemble(units: list[Unit], owners: list[int] | None = None) -> Builder:
    """`owners` gains the number of the unit that each solid belongs to."""
    out = Builder()
    for component in GRAMMAR.components.values():
        out.component(component.name, is_shell=component.is_shell)
        for number, unit in enumerate(units):
            out.age, out.detail, out.coat = unit.parameters.age, component.detail, Coat.NATURAL
            with out.at(unit.x, unit.y, unit.z, unit.angle), out.naming(unit.element):
                component.build(unit, out)
            if owners is not None:
                owners += [number] * (out.solid_count - len(owners))
    return out


class Setout(NamedTuple):
    units: list[Unit]
    parameters: Parameters  # of its first unit, as the rules derived them
    parts: list[tuple[str, Unit]]  # the units, each with the name that its walls go by


def _unedited(house: House) -> Setout:
    """But for its annexes, on which its walls depend."""
    parameters = Parameters(replace(house, edits={}) if house.edits else house, GRAMMAR.rules)
    template = GRAMMAR.templates[house.template]
    if house.outline is not None:
        units = set_out_plot(house, parameters, template)
        main = units[0].parameters.changed(**{name: getattr(parameters, name) for name in PLOT_RULES})
        return Setout(units, main, outline_parts(units))
    own, yards = template.set_out(parameters), yard_units(parameters)
    # One unit knows its own turn, and so what its rules really gave.
    return Setout(own + yards, own[0].parameters if len(own) == 1 else parameters, rectangle_parts(own, yards))


def _edited(house: House) -> Setout:
    setout = _unedited(house)
    if house.edits:
        fit_edits(house, setout.parts)
    return setout


def units_of(house: House) -> list[Unit]:
    """As it is built, with its edits."""
    return _edited(house).units


def shell_of(house: House) -> list[Unit]:
    """Its units without their timber, only to be read. It costs nothing for a house that was just built."""
    return (shells.recalled(house) or shells.keep(house, units_of(house))).units


def ageing_shifts(house: House, points: Floats) -> Floats:
    """How far age moves these points of a house, in its own frame."""
    if (shell := shells.recalled(house)) is None or shell.field is None:
        build_house(house)
        shell = shells.recalled(house)
    assert shell is not None and shell.field is not None
    return shell.field.shifts_at(points)


def fitting_of(house: House) -> Fitting:
    """Every element that can be edited, as it is built."""
    check_house(house)
    fitting, parameters = fit_edits(house, _unedited(house).parts), Parameters(house, GRAMMAR.rules)
    if house.outline is None:
        list_yards(fitting, parameters)
    return fitting


def build_house(house: House) -> Built:
    check_house(house)
    (units, parameters, _), owners = _edited(house), list[int]()
    assembly = assemble(units, None if house.outline is None else owners).finish()
    for bend in dict.fromkeys(unit.bend for unit in units):
        if bend is not None:
            assembly = bent(assembly, bend, np.array([unit.bend == bend for unit in units])[owners], part_middle)
    ageing = ageing_of(assembly, parameters, units)
    shells.keep(house, units, None if ageing is None else ageing.field)
    for remark in unshown(house.overrides, units):
        warnings.warn(f"house {house.id!r}: {remark}", LetteringWarning, stacklevel=2)
    return Built(replace(assembly, ageing=ageing), parameters)
