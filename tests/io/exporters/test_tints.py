"""Every export follows the palette, house by house."""

import io
from dataclasses import replace

import ezdxf
import ifcopenshell
import numpy as np
import pytest
import trimesh
from PIL import Image

from huizhou_addon import Site, with_palette
from huizhou_addon.buildings import Building, buildings_of
from huizhou_addon.geometry.assembly import Detail, Role
from huizhou_addon.geometry.builder import Builder
from huizhou_addon.house.presets import preset
from huizhou_addon.io.exporters.finishes import FINISHES, NUMBERS, texture_png
from huizhou_addon.io.exporters.model import MapPlace, Model, item_of
from huizhou_addon.io.exporters.model_files import write_model
from huizhou_addon.io.exporters.tints import FOLLOWED, tinted
from huizhou_addon.site.palettes import COLOURS, USUAL, Palette
from huizhou_addon.style.recommender import completed

RED, BLUE = Palette(tile="#C02010"), Palette(tile="#1020C0")


def written(path):
    """Three things, each only a strip of tiles and a block of timber: two with red tiles, and one with blue."""
    out = Builder()
    out.component("roof")
    out.piece("tiles", (1.0, 1.0, 1.0))
    out.place("ridge_1", (0.0, 0.0, 3.0))
    out.box(Role.TIMBER, (0, 1), (0, 1), (0, 1))
    things = [Building(k, "setting", out.finish(), {}, x=5.0 * k, palette=p) for k, p in enumerate((RED, RED, BLUE))]
    write_model(Model([item_of(thing, Detail.FULL) for thing in things], MapPlace.of(Site())), path)
    return path


def hues(colours):
    """Of those that are plainly one of the primaries."""
    return {"rgb"[np.argmax(colour)] for colour in colours if sorted(colour)[2] > 2.5 * sorted(colour)[1]}


def mean(image):
    return np.array(image.convert("RGB")).mean(axis=(0, 1))


def pixels(name, palette):
    finish = tinted(NUMBERS[name], palette)
    return mean(Image.open(io.BytesIO(texture_png(replace(finish, pixels=(96, 128))))))


@pytest.mark.parametrize("name", ["a.glb", "a.obj"])
def test_trimesh_finds_each_buildings_tiles_in_its_colour(tmp_path, name):
    scene = trimesh.load_scene(written(tmp_path / name))
    materials = {mesh.visual.material.name: mesh.visual.material for mesh in scene.geometry.values()}
    images = [getattr(each, "image", None) or each.baseColorTexture for each in materials.values()]
    assert hues(map(mean, images)) == {"r", "b"}
    assert ("timber" in materials, sum(name.startswith("tile_") for name in materials)) == (True, 2)


def test_cad_and_bim_have_both_colours_and_share_a_part_that_looks_alike(tmp_path):
    blocks = [block for block in ezdxf.readfile(written(tmp_path / "a.dxf")).blocks if block.name.startswith("kit_")]
    assert (len(blocks), hues(mesh.rgb for block in blocks for mesh in block)) == (2, {"r", "b"})
    colours = ifcopenshell.open(written(tmp_path / "a.ifc")).by_type("IfcColourRgb")
    assert hues((each.Red, each.Green, each.Blue) for each in colours) == {"r", "b"}


@pytest.mark.parametrize("name", ["a.fbx", "a.usda"])
def test_the_other_formats_carry_both_textures(tmp_path, name):
    written(tmp_path / name)
    content = b"".join(file.read_bytes() for file in tmp_path.rglob("*.*"))
    assert all(texture_png(tinted(NUMBERS["tile"], palette)) in content for palette in (RED, BLUE))


def test_a_finish_changes_with_its_own_colour_alone():
    assert all(tinted(number, USUAL) is finish for number, finish in enumerate(FINISHES))
    for colour in COLOURS:
        palette = Palette(**{colour: "#00FF00"})
        changed = {each.name for number, each in enumerate(FINISHES) if tinted(number, palette).colour != each.colour}
        assert changed == {name for name, followed in FOLLOWED.items() if colour in followed} != set()


@pytest.mark.parametrize(
    ("name", "amount"),
    [(name, amount) for name in ("lime_wash", "tile", "stone", "paving") for amount in FOLLOWED[name][1:]],
)
def test_each_amount_marks_a_texture(name, amount):
    less, more = (pixels(name, Palette(**{amount: value})) for value in (-1, 1))
    assert more[2] / more[1] < less[2] / less[1] - 0.003 if amount == "moss" else more.sum() < less.sum() - 5


def test_a_site_gives_each_building_its_palette():
    house = completed(preset("a").house("a"))
    site = with_palette(Site((house, with_palette(replace(house, id="b", x=30), tile=BLUE.tile))), tile=RED.tile)
    assert [building.palette for building in buildings_of(site)] == [RED, BLUE]
