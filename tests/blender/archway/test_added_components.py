import json
import re
from pathlib import Path

import bpy
import numpy as np
import pytest

from huizhou_addon import InputError, grammar
from huizhou_addon.blender.archway.icons import icon_pixels
from huizhou_addon.blender.scene import archways
from huizhou_addon.pailou.assembly import build_archway
from huizhou_addon.pailou.graph import graph_from_json

DOCS = Path(__file__).parents[3] / "docs"


def run_scripts(text, names):
    scripts = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert scripts
    for script in scripts:
        exec(script, names)


def test_the_manuals_archway_component_is_offered_built_and_stored():
    names = {}
    try:
        run_scripts(
            (DOCS / "scripting.md")
            .read_text(encoding="utf-8")
            .split("## Adding a part to archways")[1]
            .split("\n## ")[0],
            names,
        )
        mesh = bpy.context.object.data
        graph = archways.read_graph(mesh)
        assembly = build_archway(graph)
        assert [piece.kind for piece in assembly.pieces if piece.component == "guard_stone"] == ["guard stone"] * 4
        is_stone = np.array([p.component == "guard_stone" for p in assembly.pieces])[
            assembly.solid_pieces[assembly.mesh.solids]
        ]
        heights = assembly.mesh.vertices[assembly.mesh.corners[np.repeat(is_stone, assembly.mesh.face_sizes)], 2]
        assert (heights.min(), heights.max()) == pytest.approx((0, 0.7), abs=1e-6)
        assert "guard_stone" not in graph.legal_additions(graph.root)
        assert icon_pixels("guard_stone").any()
    finally:
        grammar.remove(names["guard_stone"])
    with pytest.raises(InputError, match="kind is 'guard_stone'"):
        graph_from_json(json.loads(mesh.huizhou_pailou.record))


@pytest.mark.parametrize(("name", "holders"), [("roof", ("pillar",)), ("lion", ("cloud",)), ("lion", "pillar")])
def test_a_taken_name_and_an_unknown_holder_are_refused(name, holders):
    with pytest.raises(InputError, match="must"):
        grammar.add(grammar.ArchwayComponent(name, holders, print))
