"""Every English string of the interface."""

import ast
from pathlib import Path

import bpy

import huizhou_addon
from huizhou_addon.blender import registration
from huizhou_addon.blender.common.records import NEWER_FILE
from huizhou_addon.blender.nodes.building import building_group
from huizhou_addon.blender.nodes.road import road_group
from huizhou_addon.blender.nodes.water import water_group
from huizhou_addon.house.assembly import GRAMMAR
from huizhou_addon.house.presets import presets
from huizhou_addon.pailou.styles import archway_presets
from huizhou_addon.pailou.vocabulary import label_of, relations
from huizhou_addon.sampler.features import CONFLICT_RULES
from huizhou_addon.site import rules
from huizhou_addon.site.plan import Plan
from support import sketches

RULE_NAMES = [*CONFLICT_RULES.values(), *rules.broken_rules(Plan.of(sketches.row())), NEWER_FILE]
PACKAGE = Path(huizhou_addon.__file__).parent
SPEAKERS = {"say", "Progress", "InputError", "BackendError", "naming", "_reporting", "section"}


def controls():
    """Our visible properties, of settings and of operators."""
    for cls in registration._classes():
        is_operator = issubclass(cls, bpy.types.Operator)
        if is_operator or issubclass(cls, bpy.types.PropertyGroup):
            rna = getattr(bpy.ops.huizhou, cls.bl_idname.split(".")[1]).get_rna_type() if is_operator else cls.bl_rna
            yield from (
                p
                for p in rna.properties
                if not p.is_hidden and p.identifier not in ("rna_type", "name", "filepath", "check_existing")
            )


def _texts(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
    elif isinstance(node, ast.IfExp):
        yield from (*_texts(node.body), *_texts(node.orelse))


def spoken():
    """Literal labels and messages in the source, with {} for what is filled in."""
    for path in PACKAGE.rglob("*.py"):
        # These speak to programmers.
        if path.name not in ("cli.py", "batch.py", "registry.py", "network.py") and path.parent.name != "commands":
            for call in (
                node for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Call)
            ):
                name = getattr(call.func, "id", "")
                arguments = call.args[2:3] if name == "section" else call.args[:1] if name in SPEAKERS else []
                for node in (*arguments, *(keyword.value for keyword in call.keywords if keyword.arg == "text")):
                    yield from _texts(node)


def interface_strings():
    found = {
        *RULE_NAMES,
        *spoken(),
        *(preset.label for preset in presets().values()),
        *(part.label for part in GRAMMAR.components.values()),
    }
    found |= {*map(label_of, relations()), *(style.label for style in archway_presets().values())}
    for cls in registration._classes():
        if hasattr(cls, "bl_label"):
            found |= {cls.bl_label, *(text for _, text in getattr(cls, "hints", ()) + getattr(cls, "common_hints", ()))}
        if issubclass(cls, bpy.types.Operator | bpy.types.Menu):
            found.add(cls.__doc__ or "")
    for control in controls():
        found |= {control.name, control.description}
        found |= {text for item in getattr(control, "enum_items", ()) for text in (item.name, item.description)}
    for group in (building_group(), road_group(), water_group()):
        found |= {
            text for item in group.interface.items_tree if item.description for text in (item.name, item.description)
        }
    return {text for text in found if any(letter.isalpha() for letter in text)}
