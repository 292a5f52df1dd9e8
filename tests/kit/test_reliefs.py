import base64
import random
import zlib

import numpy as np
import pytest
from PIL import Image

from huizhou_addon import InputError, read_picture
from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.kit import paintings, reliefs
from huizhou_addon.kit.carving import Repertoire, carve_beam
from huizhou_addon.kit.catalogue import part_bounds, part_mesh
from huizhou_addon.kit.pictures import carve_picture, checked_picture, paint_picture, tones_of
from huizhou_addon.kit.primitives import new_part


def normals_of(mesh):
    return face_normals(mesh.vertices[mesh.corners], mesh.face_sizes)


@pytest.mark.parametrize("name", [*reliefs.ASPECTS, *paintings.PARTS])
def test_a_panel_keeps_to_its_square_and_faces_out(name):
    mesh, (low, high) = part_mesh(name), part_bounds(name)
    assert (*low[::2], *high[::2]) == pytest.approx((-0.5, -0.5, 0.5, 0.5), abs=0.02)
    assert high[1] <= 0 and (-1 <= low[1] < -0.94 if name in reliefs.ASPECTS else low[1] > -0.003)
    areas = np.linalg.norm(normals := normals_of(mesh), axis=1)
    assert areas.min() > 1e-8 and normals[:, 1].clip(0).sum() < 0.002 * -normals[:, 1].sum()


@pytest.mark.parametrize("seed", range(12))
def test_panels_fill_a_beam_of_any_length_without_losing_their_shape(seed):
    chance, out = random.Random(seed), new_part()
    length = chance.uniform(2, 25)
    carve_beam(out, Repertoire.drawn(chance), (0, length), 0, (0, 1), 0.1)
    placed = out.finish().placements
    lefts, rights = (placed.positions[:, 0] + side * placed.scales[:, 0] / 2 for side in (-1, 1))
    assert (lefts[0], rights[-1]) == pytest.approx((0, length)) and (lefts[1:] > rights[:-1]).all()
    assert placed.parts == placed.parts[::-1]
    stretch = placed.scales[:, 0] / [reliefs.ASPECTS[part] for part in placed.parts]
    assert ((stretch > 0.55) & (stretch < 1.65)).all()


def drawing():
    """A black square at the upper left of a white sheet."""
    pixels = np.full((200, 400), 255, np.uint8)
    pixels[20:80, 40:100] = 0
    return Image.fromarray(pixels)


def on_clear_film():
    image = Image.new("RGBA", drawing().size)
    image.putalpha(drawing().point(lambda value: 255 - value))
    return image


SHEETS = {
    "grey.png": drawing,
    "colour.JPG": lambda: drawing().convert("RGB"),
    "palette.png": lambda: drawing().convert("P"),
    "film.png": on_clear_film,
    "deep.png": lambda: Image.fromarray(np.array(drawing()).astype(np.uint16) * 257),
}


@pytest.mark.parametrize("name", SHEETS)
def test_a_picture_is_carved_and_painted_the_right_way_up_and_keeps_its_shape(name, tmp_path):
    SHEETS[name]().save(tmp_path / name)
    picture, carved, painted = read_picture(tmp_path / name), new_part(), new_part()
    carve_picture(carved, picture, (0, 4), 0, (-1, 3), 0.1)
    paint_picture(painted, picture, (0, 4), 0, (-1, 3))
    points, mesh = carved.finish().mesh.vertices, painted.finish().mesh
    raised = points[points[:, 1] < -0.06][:, ::2]
    assert (*raised.min(axis=0), *raised.max(axis=0)) == pytest.approx((0.4, 1.2, 1.0, 1.8), abs=0.06)
    inked = -normals_of(mesh)[:, 1] / 2
    assert set(mesh.roles) == {Role.INK} and inked.sum() == pytest.approx(0.36, rel=0.15)
    middles = mesh.vertices.reshape(-1, 4, 3).mean(axis=1)
    assert np.average(middles, axis=0, weights=inked)[::2] == pytest.approx((0.7, 1.5), abs=0.05)


def test_a_photograph_is_turned_as_its_camera_noted(tmp_path):
    notes = Image.Exif()
    notes[0x0112] = 6
    drawing().rotate(90, expand=True).save(tmp_path / "phone.jpg", exif=notes)
    tones = tones_of(read_picture(tmp_path / "phone.jpg"))
    assert tones.shape == (63, 126) and tones[47, 22] < 0.2


@pytest.mark.parametrize("size", [(2, 1), (3000, 2), (900, 700)])
def test_a_picture_of_any_size_is_stored_small(size, tmp_path):
    pixels = np.random.default_rng(0).integers(256, size=size[::-1], dtype=np.uint8)
    Image.fromarray(pixels).save(tmp_path / "noise.png", compress_level=0)
    assert len(checked_picture("picture", read_picture(tmp_path / "noise.png"))) < 7000


def test_a_bad_file_is_refused(tmp_path):
    Image.new("L", (9, 9), 128).save(tmp_path / "blank.png")
    (tmp_path / "cut.png").write_bytes((tmp_path / "blank.png").read_bytes()[:45])
    (tmp_path / "words.png").write_text("words")
    for name, message in {
        "blank": "one tone",
        "cut": "damaged",
        "words": "not a PNG",
        "gone": "cannot be read",
    }.items():
        with pytest.raises(InputError, match=f"{name}.png: .*{message}"):
            read_picture(tmp_path / f"{name}.png")


@pytest.mark.parametrize(
    "text",
    [
        "lotus.png",
        5,
        "grey 9x9 AAAA",
        "grey 0x0 AAAA",
        "grey 9x9 " + base64.b64encode(zlib.compress(bytes(10**6))).decode(),
    ],
    ids=range(5),
)
def test_only_a_stored_picture_is_taken(text):
    with pytest.raises(InputError, match="must be a stored picture"):
        checked_picture("door_relief", text)
