"""Carry a scene's changes into the document that it came from, and leave the rest of that document as it was.

Three documents take part: the source, what we wrote for the scene just after loading it, and what we write now.
"""

import copy
import json
import math
from typing import Any

from ...common.markup import Element, local_name
from .border import NAME_ATTRIBUTES
from .document import child, text_of
from .notes import TARGET, Names, note_nodes

ROUNDING = 2e-4  # Blender keeps places in single precision
WHOLE = ("BoundedBy",)
NAMED = ("Road", "Block", "Patch")


def alike(a: Any, b: Any) -> bool:
    """Of values as JSON has them."""
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(alike(a[key], b[key]) for key in a)
    if isinstance(a, list) and isinstance(b, list):
        return len(a) == len(b) and all(map(alike, a, b))
    return math.isclose(a, b, abs_tol=ROUNDING) if isinstance(a, float) and isinstance(b, float) else a == b


def _content(node: Element) -> Any:
    if not local_name(node):
        return json.loads(node.text)
    if local_name(node) in ("X", "Y", "Z"):
        return float(node.text)
    return [node.tag, dict(node.attrib), text_of(node), *map(_content, node)]


def _keys(root: Element) -> dict[Element, Any]:
    """What tells each node from its siblings, in the same way in all three documents."""
    names, keys = Names(), dict[Element, Any]()
    for node in root.iter():
        tag = local_name(node)
        name = (node.get(NAME_ATTRIBUTES[tag]) if tag in NAME_ATTRIBUTES else None) or text_of(child(node, "Name"))
        if getattr(node, "target", None) == TARGET:
            keys[node] = (TARGET, next(iter(json.loads(node.text)), ""))
        elif tag in NAMED:
            keys[node] = (tag, names.unique(name.strip(), "Patch" if "BlockName" in node.attrib else tag))
        elif tag == "Allotment" or "housename" in getattr(node, "attrib", ()):
            is_house = node.get("type") == "house" or (
                tag == "House" and text_of(child(node, "Layout"))[:1] not in "EW"
            )
            keys[node] = (tag, name.strip() if is_house else node.get("type") or text_of(child(node, "Layout")))
        elif tag:
            keys[node] = (tag,)
    return keys


class _Merge:
    def __init__(self, *roots: Element) -> None:
        self._keys = {node: key for root in roots for node, key in _keys(root).items()}
        self._namespace = roots[0].tag.removesuffix(local_name(roots[0]))

    def _members(self, parent: Element) -> dict[Any, Element]:
        found: dict[Any, Element] = {}
        for node in (node for node in parent if node in self._keys):
            key = self._keys[node]
            while key in found:
                key = (*key, "again")
            found[key] = node
        return found

    def _copied(self, node: Element, parent: Element) -> Element:
        """In the source's own namespace."""
        if not local_name(node):
            return copy.copy(node)
        made = parent.makeelement(self._namespace + local_name(node), node.attrib)
        parent.append(made)
        made.text = node.text
        made.extend([self._copied(member, made) for member in node])
        return made

    def merge(self, source: Element, before: Element, now: Element) -> None:
        for name, value in now.attrib.items():
            if value != before.get(name):
                source.set(name, value)
        if text_of(now) != text_of(before):
            source.text = text_of(now)
        theirs, old, new = self._members(source), self._members(before), self._members(now)
        for key in old.keys() - new.keys():
            if key in theirs:
                source.remove(theirs[key])
        place = 0
        for key, node in new.items():
            own, is_changed = theirs.get(key), key not in old or not alike(_content(old[key]), _content(node))
            if is_changed and own is not None and key in old and local_name(node) not in ("", *WHOLE):
                self.merge(own, old[key], node)
            elif is_changed:
                made = self._copied(node, source)
                source.insert(place, made) if own is None else source.replace(own, made)
                own = made
            place = place if own is None else max(place, source.index(own) + 1)


def merged(source: Element, before: Element, now: Element) -> Element:
    from lxml import etree

    if alike(_content(before), _content(now)):
        return source
    # A border layout may state no sizes at all, and one place given would move the rest. So it takes every note.
    # The full form takes the first, which gives the version of any that follow.
    is_border = source.prefix is None
    for parent in before.iter("*") if is_border else [before]:
        for note in note_nodes(parent)[: None if is_border else 1]:
            parent.remove(note)
    if local_name(source) == "Block":
        city = etree.Element("City")
        city.append(copy.deepcopy(source))
        source = city
    _Merge(source, before, now).merge(source, before, now)
    return source
