"""What a .blend stores of a town, and the values of its tree."""

from collections.abc import Callable
from dataclasses import fields
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, FloatProperty, IntProperty, PointerProperty, StringProperty
from bpy.types import Context, PropertyGroup, Scene

from ...sampler.backends import choose_backend
from ...site.model import Site
from ...town.edits import redivided, restyled
from ...town.painting import PAINTS, RADII_M
from ...town.productions import DEFAULT_NAME, DEFAULT_STYLE, TownSettings, as_town, town_record, town_styles
from ...town.topologies import topologies
from ..common import records
from ..common.refusals import REFUSALS, refusal_shown
from ..common.translation import CONTEXT
from ..scene import sites, towns
from ..scene.properties import HIDDEN

STYLES = list(town_styles())
STYLE_ITEMS = [(name, rules.label, "", number) for number, (name, rules) in enumerate(town_styles().items())]


def _record(scene: Scene) -> Any:
    try:
        return town_record(sites.stored_site(scene))
    except REFUSALS:
        return {}


def _show(scene: Scene, edit: Callable[[Site], Site]) -> None:
    with refusal_shown():
        towns.show_edited(scene, edit(sites.site_for_export(scene)), choose_backend("cpu"))


def _style_of(scene: Scene) -> str:
    style = _record(scene).get("town_style")
    return style if style in STYLES else DEFAULT_STYLE


def _setting_property(setting: Any) -> Any:
    about = setting.metadata
    words = {"name": about["label"], "description": about["help"], "options": set(), "translation_context": CONTEXT}
    if isinstance(setting.default, bool):
        return BoolProperty(default=setting.default, **words)
    if isinstance(setting.default, float):
        return FloatProperty(default=setting.default, min=about["least"], max=1.0, subtype="FACTOR", **words)
    return EnumProperty(items=STYLE_ITEMS, default=setting.default, **words)


def _toggle_setting(state: PropertyGroup, _: Context) -> None:
    with refusal_shown():
        towns.settle_town(state.id_data)


class HuizhouTown(bpy.types.PropertyGroup):
    format_version: IntProperty(options=HIDDEN)
    source: StringProperty(options=HIDDEN)  # the XML that the town was loaded from
    as_loaded: StringProperty(options=HIDDEN)  # and what we would have written for it then
    settled: StringProperty(options=HIDDEN)  # the fingerprint of the plan that the setting was built for
    built: StringProperty(options=HIDDEN)  # that plan thing by thing, and the sheets of its setting
    faults: StringProperty(options=HIDDEN)
    refusal: StringProperty(options=HIDDEN)  # why the last edit could not be followed

    has_setting: BoolProperty(
        name="Setting and Landscape",
        description="Build lanes, banks, bridges, walls and trees, and the land round the village",
        default=True,
        update=_toggle_setting,
        options=set(),
    )
    follows_edits: BoolProperty(
        name="Follow Edits",
        description="When the plan changes, mend the houses that it touches, and the setting round them",
        default=True,
        options=set(),
    )
    paint: EnumProperty(
        name="Paint",
        description="What the brush paints",
        items=[(name, *words) for name, words in PAINTS.items()],
        options=set(),
        translation_context=CONTEXT,
    )
    brush_radius: FloatProperty(
        name="Radius (m)",
        description="Radius of the brush on the ground",
        default=8.0,
        min=RADII_M[0],
        max=RADII_M[1],
        options=set(),
    )
    text: PointerProperty(type=bpy.types.Text, name="XML", description="Text in which the town's XML is shown")
    dtd: PointerProperty(
        type=bpy.types.Text,
        name="DTD",
        description="Your own DTD, which takes the place of the style's, and limits what a fill may choose",
    )
    city_name: StringProperty(
        name="Name",
        description="Name of the town",
        get=lambda state: records.object_name(_record(state.id_data).get("name", DEFAULT_NAME)),
        set=lambda state, name: _show(state.id_data, lambda site: as_town(site, name=name)),
        options=set(),
    )
    city_style: EnumProperty(
        name="Style",
        description="Style of the town as it stands; changing it keeps the plan and rebuilds the houses",
        items=STYLE_ITEMS,
        get=lambda state: STYLES.index(_style_of(state.id_data)),
        set=lambda state, number: _show(state.id_data, lambda site: restyled(site, STYLES[number])),
        options=set(),
        translation_context=CONTEXT,
    )


HuizhouTown.__annotations__.update({setting.name: _setting_property(setting) for setting in fields(TownSettings)})


def town_settings(scene: Scene) -> TownSettings:
    values = {setting.name: getattr(scene.huizhou_town, setting.name) for setting in fields(TownSettings)}
    exact: dict[str, Any] = {name: round(v, 5) if isinstance(v, float) else v for name, v in values.items()}
    return TownSettings(**exact)


def _set_topology(node: PropertyGroup, topology: int) -> None:
    scene, obj = bpy.context.scene, next(filter(records.is_house, node.id_data.objects), None)
    if obj is not None and topology != node.number:
        named = sites.read_scene(scene).site
        shown = sites.with_stored_ids(scene, named)
        key = next(b.id for a, b in zip(named.houses, shown.houses, strict=True) if a.id == obj.name)
        _show(scene, lambda site: redivided(site, key, topology, _style_of(scene)))


class HuizhouNode(bpy.types.PropertyGroup):
    level: StringProperty(options=HIDDEN)  # empty on a collection that is no part of a town
    key: StringProperty(options=HIDDEN)
    number: IntProperty(options=HIDDEN)  # a patch's topology, or how many patches a street has

    is_open: BoolProperty(name="Open", description="Show what it holds", options=set())
    topology: EnumProperty(
        name="Topology",
        description="How the patch is divided. Choosing another divides it anew, if it can meet that ratio",
        items=[(str(number), topology.label, "", number) for number, topology in topologies().items()],
        get=lambda node: min(max(node.number, 1), len(topologies())),
        set=_set_topology,
        options=set(),
    )
