"""Blender's materials and the exported ones take their colours from one palette."""

import ast
import re
import runpy
from pathlib import Path

import pytest

from huizhou_addon.io.exporters import finishes
from huizhou_addon.kit import palette
from huizhou_addon.kit.catalogue import part_mesh

PACKAGE = Path(palette.__file__).parent.parent
PAINTERS = ["io/exporters/finishes.py", "io/exporters/textures.py"]
PAINTERS += [f"blender/materials/{name}.py" for name in ("fabric", "finishes", "lime", "modern")]


@pytest.mark.parametrize("module", PAINTERS)
def test_a_painter_has_no_colour_of_its_own(module):
    nodes = ast.walk(ast.parse((PACKAGE / module).read_text(encoding="utf-8")))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    assert not [text for text in texts if re.fullmatch("#?[0-9A-Fa-f]{6}", text)]


def test_every_exported_colour_follows_the_palette(monkeypatch):
    for name, value in vars(palette).items():
        if name.isupper() and isinstance(value, str):
            monkeypatch.setattr(palette, name, "FF00FF")
    with pytest.warns(RuntimeWarning, match="found in sys.modules"):
        repainted = runpy.run_module(finishes.__name__)["FINISHES"]
    assert {finish.colour for finish in repainted} == {"FF00FF"}


def test_mixed():
    assert [palette.mixed("00FF10", "FF0030", share) for share in (0, 0.25, 1)] == ["00FF10", "40BF18", "FF0030"]


def test_a_ware_is_exported_in_each_of_its_colours():
    mesh = part_mesh("washing")
    numbers = finishes.dyed(finishes.finishes_of(mesh.roles, 0), mesh)
    wanted = {palette.OLD_WOOD, palette.BAMBOO, palette.INK_WASH, palette.INDIGO, palette.MADDER}
    assert {finishes.FINISHES[number].colour for number in numbers} == wanted
