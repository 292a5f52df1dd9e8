"""`scene.huizhou_landscape`: views of the landscape in the scene's record. Setting one gives the scene a landscape."""

from dataclasses import replace
from typing import Any

import bpy
from bpy.props import EnumProperty, FloatProperty, IntProperty
from bpy.types import PropertyGroup, Scene

from ...site.features import MAX_SEED
from ...site.landscapes import LANDSCAPES, RELIEF_M, SEASONS, USUAL_RELIEF_M, Landscape
from ...site.prop_amounts import AMOUNT_HELP, USUAL_AMOUNT, prop_amount, with_props
from ..common.refusals import REFUSALS, refusal_shown
from ..common.translation import CONTEXT
from ..scene import sites
from ..scene.lands import store_landscape
from ..scene.towns import settle_town

PAUSE_S = 0.5  # a slider is followed once it has been still for this long


def stored(scene: Scene) -> Landscape:
    try:
        return sites.stored_site(scene).landscape or Landscape()
    except REFUSALS:
        return Landscape()


def _show() -> None:
    with refusal_shown():
        settle_town(bpy.context.scene)


def stop_waiting() -> None:
    if bpy.app.timers.is_registered(_show):
        bpy.app.timers.unregister(_show)


def _follow(scene: Scene, *, is_dragged: bool) -> None:
    stop_waiting()
    if is_dragged and not bpy.app.background:
        bpy.app.timers.register(_show, first_interval=PAUSE_S)
    else:
        settle_town(scene)


def _change(group: PropertyGroup, *, is_dragged: bool, **values: Any) -> None:
    with refusal_shown():
        store_landscape(group.id_data, replace(stored(group.id_data), **values))
        _follow(group.id_data, is_dragged=is_dragged)


def _props(group: PropertyGroup) -> float:
    try:
        return prop_amount(sites.stored_site(group.id_data))
    except REFUSALS:
        return USUAL_AMOUNT


def _set_props(group: PropertyGroup, amount: float) -> None:
    """It is no part of the landscape, and so gives the scene none."""
    with refusal_shown():
        sites.store_record(group.id_data, with_props(sites.stored_site(group.id_data), amount))
        _follow(group.id_data, is_dragged=True)


def _choice(member: str, name: str, description: str, choices: dict[str, tuple[str, str]]) -> Any:
    return EnumProperty(
        name=name,
        description=description,
        items=[(key, *words) for key, words in choices.items()],
        default=getattr(Landscape(), member),
        get=lambda group: list(choices).index(getattr(stored(group.id_data), member)),
        set=lambda group, number: _change(group, is_dragged=False, **{member: list(choices)[number]}),
        options=set(),
        translation_context=CONTEXT,
    )


class HuizhouLandscape(bpy.types.PropertyGroup):
    kind: _choice("kind", "Landscape", "The lie of the land round the village", LANDSCAPES)
    season: _choice("season", "Season", "The time of year", SEASONS)
    relief: FloatProperty(
        name="Relief (m)",
        description="How far the hills rise within 500 m of the village",
        default=USUAL_RELIEF_M,
        min=RELIEF_M[0],
        max=RELIEF_M[1],
        soft_max=250,
        step=500,
        precision=0,
        get=lambda group: stored(group.id_data).relief,
        set=lambda group, value: _change(group, is_dragged=True, relief=round(value, 1)),
        options=set(),
    )
    seed: IntProperty(
        name="Seed",
        description="Another seed gives other hills, fields and woods. The houses stay as they are",
        min=0,
        max=MAX_SEED,
        get=lambda group: stored(group.id_data).seed,
        set=lambda group, value: _change(group, is_dragged=True, seed=value),
        options=set(),
    )
    props: FloatProperty(
        name="Props",
        description=AMOUNT_HELP,
        default=USUAL_AMOUNT,
        min=0.0,
        max=1.0,
        subtype="FACTOR",
        precision=2,
        get=_props,
        set=_set_props,
        options=set(),
    )
