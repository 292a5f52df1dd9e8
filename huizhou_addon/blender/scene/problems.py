"""The warnings in the sidebar, each with the houses that it is about."""

import json
from collections.abc import Mapping, Sequence

from bpy.types import Object, Scene


def post(scene: Scene, problems: Mapping[str, Sequence[Object]]) -> None:
    """In place of those that were there."""
    scene.huizhou.last_problems = "\n".join(problems)
    named = [[obj.name_full for obj in objects] for text, objects in problems.items() for _ in text.splitlines()]
    scene.huizhou.problem_houses = json.dumps(named)


def add(scene: Scene, text: str) -> None:
    """After the others. It is about no house."""
    scene.huizhou.last_problems = "\n".join([*scene.huizhou.last_problems.splitlines(), text])


def posted(scene: Scene) -> list[tuple[str, list[str]]]:
    """With the full names of their objects. A warning that an earlier release saved has none."""
    lines, named = scene.huizhou.last_problems.splitlines(), json.loads(scene.huizhou.problem_houses or "[]")
    return [(line, named[number] if number < len(named) else []) for number, line in enumerate(lines)]
