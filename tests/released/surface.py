"""The public surface, as entries with traits, and what counts as breaking it.

An entry is named for its owner and itself, such as `huizhou layout > --seed`.
"""

import argparse
import dataclasses
import enum
import inspect
import json
import typing

import bpy

import huizhou_addon
from huizhou_addon import cli, grammar

# The records within a Unit have no public name, but the manual names these attributes of theirs.
WITHIN_A_UNIT = {
    "terraces": ("outline", "top", "kind"),
    "walls": ("x", "y", "angle", "length"),
    "openings": ("centre", "sill", "width", "height"),
}


def surface():
    """The add-on must be registered."""
    entries = (*_command(cli.make_parser()), *_python(), *_operators(), *_stored_properties())
    return json.loads(json.dumps(dict(entries)))


def breaks(released, current):
    """All that would stop a program or a file of the release from working. Additions do not."""
    for name, traits in released.items():
        if name not in current:
            yield f"{name}: gone"
            continue
        for trait, old in traits.items():
            if not _keeps(trait, old, new := current[name].get(trait)):
                yield f"{name}: {trait} was {old!r}, and is {new!r}"
    for name, traits in current.items():
        was_required = released.get(name, {}).get("required")
        if traits.get("required") and not was_required and name.rpartition(" > ")[0] in released:
            yield f"{name}: newly required"


def _keeps(trait, old, new):
    match trait:
        case "required":
            return True
        case "choices":  # with none, any value is taken
            return new is None or (old is not None and set(old) <= set(new))
        case _ if new is None:
            return old is None
        case "items":
            return old.items() <= new.items()
        case "bases" | "names":
            return set(old) <= set(new)
        case "least":
            return new <= old
        case "most":
            return new >= old
    return new == old


def _plain(value):
    """A default, or its type if its text could change for no reason that matters to a caller."""
    if isinstance(value, enum.Enum):
        return value.name
    if isinstance(value, tuple | list):
        return [_plain(member) for member in value]
    return value if isinstance(value, str | int | float | None) else f"<{type(value).__name__}>"


def _command(parser):
    yield parser.prog, {}
    positionals = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for subcommand in action.choices.values():
                yield from _command(subcommand)
        elif not isinstance(action, argparse._HelpAction):
            traits = {"values": action.nargs, "default": _plain(action.default), "required": action.required}
            traits["choices"] = action.choices and list(action.choices)
            for name in action.option_strings or [f"argument {positionals.index(action) + 1}"]:
                yield f"{parser.prog} > {name}", traits


def _python():
    yield from _function("huizhou_addon.cli.make_parser", cli.make_parser)
    for module in (huizhou_addon, grammar):
        for name in module.__all__:
            value = getattr(module, name)
            yield from (_class if inspect.isclass(value) else _function)(f"{module.__name__}.{name}", value)
    hints = typing.get_type_hints(grammar.Unit)
    (terrace,), (wall,) = (typing.get_args(hints[name]) for name in ("terraces", "walls"))
    (opening,) = typing.get_args(typing.get_type_hints(wall)["openings"])
    for (name, attributes), cls in zip(WITHIN_A_UNIT.items(), (terrace, wall, opening), strict=True):
        known = {*dir(cls), *typing.get_type_hints(cls)}
        yield f"huizhou_addon.grammar.Unit.{name}[]", {"names": [each for each in attributes if each in known]}
    # A script's entries rest on the built-in ones, and stand in for them, by name.
    for kind in ("components", "rules", "templates"):
        yield f"the grammar's {kind}", {"names": list(getattr(grammar._GRAMMAR, kind))}


def _function(name, function):
    yield name, {}
    parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
    for position, parameter in enumerate(parameters):
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            yield f"{name} > {'*' if parameter.kind == parameter.VAR_POSITIONAL else '**'}", {}
            continue
        traits = {"required": True} if parameter.default is parameter.empty else {"default": _plain(parameter.default)}
        if parameter.kind != parameter.KEYWORD_ONLY:
            traits["position"] = position
        if parameter.kind != parameter.POSITIONAL_ONLY:
            traits["by_keyword"] = True
        yield f"{name} > {parameter.name}", traits


def _class(name, cls):
    if issubclass(cls, enum.Enum):
        yield name, {"items": {member.name: member.value for member in cls}}
        return
    if issubclass(cls, BaseException):
        yield name, {"bases": [base.__name__ for base in cls.__mro__ if base.__module__ == "builtins"]}
        return
    yield from _function(name, cls)
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    members = [member for member in dir(cls) if not member.startswith("_") and member not in fields]
    yield f"dir({name})", {"names": members}
    if fields:
        yield f"dataclasses.fields({name})", {"names": fields}
    for member in members:
        if inspect.isroutine(getattr(cls, member)):
            yield from _function(f"{name}.{member}", getattr(cls, member))


def _operators():
    for name in dir(bpy.ops.huizhou):
        yield f"bpy.ops.huizhou.{name}", {}
        for each in getattr(bpy.ops.huizhou, name).get_rna_type().properties:
            if each.is_runtime:
                # A hidden default, such as the file browser's filter, is no promise.
                traits = {"type": each.type} if each.is_hidden and each.type == "STRING" else _traits(each)
                yield f"bpy.ops.huizhou.{name} > {each.identifier}", traits


def _stored_properties():
    owners = (getattr(bpy.types, name) for name in ("Scene", "Object", "Mesh", "Curve", "Collection", "WindowManager"))
    for owner in owners:
        for each in owner.bl_rna.properties:
            if each.identifier.startswith("huizhou"):
                yield from _property(f"{owner.__name__}.{each.identifier}", each)
    for cls in bpy.types.AddonPreferences.__subclasses__():
        if cls.is_registered and cls.bl_idname == huizhou_addon.__name__:
            yield "preferences", {}
            yield from _group("preferences", cls.bl_rna)


def _property(name, rna):
    yield name, _traits(rna)
    if rna.type in ("POINTER", "COLLECTION") and isinstance(rna.fixed_type, bpy.types.PropertyGroup):
        yield from _group(name, rna.fixed_type)


def _group(name, rna):
    for each in sorted(rna.properties, key=lambda each: each.identifier):
        if each.is_runtime and each.identifier not in ("name", "bl_idname"):
            yield from _property(f"{name}.{each.identifier}", each)
    for member, value in vars(type(rna)).items():
        if isinstance(value, property) and not member.startswith("_"):
            yield f"{name}.{member}", {}


def _traits(rna):
    """A .blend holds an enum item as its number, and a property that was never set not at all."""
    traits = {"type": rna.type}
    if rna.type == "ENUM" and not rna.enum_items:  # they are listed only when asked for, and never stored
        return traits
    if rna.type == "ENUM":
        return traits | {"default": rna.default, "items": {item.identifier: item.value for item in rna.enum_items}}
    if rna.type in ("POINTER", "COLLECTION"):
        return traits | ({"to": rna.fixed_type.identifier} if isinstance(rna.fixed_type, bpy.types.ID) else {})
    if rna.type in ("INT", "FLOAT"):
        traits |= {"least": _single(rna.hard_min), "most": _single(rna.hard_max)}
    if getattr(rna, "array_length", 0):
        return traits | {"default": [_single(value) for value in rna.default_array]}
    return traits | {"default": _single(rna.default)}


def _single(value):
    return float(f"{value:.6g}") if isinstance(value, float) else value
