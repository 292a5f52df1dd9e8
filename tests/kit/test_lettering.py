import shutil
import tomllib

import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

from huizhou_addon import InputError, LetteringWarning
from huizhou_addon.geometry.assembly import Role, face_normals
from huizhou_addon.kit import glyphs
from huizhou_addon.kit.lettering import couplet_lines, troubles, write
from huizhou_addon.kit.phrases import EVERY_PHRASE
from huizhou_addon.kit.primitives import new_part
from tools.dist import ROOT


def written(text, x=(0, 4), z=(0, 1), **options):
    out = new_part()
    write(out, text, Role.INK, x, 0.0, z, **options)
    return out.finish().mesh


def area_of(glyph):
    a, b, c = glyph.points[glyph.triangles].transpose(1, 0, 2)
    return float(((b - a)[:, 0] * (c - a)[:, 1] - (b - a)[:, 1] * (c - a)[:, 0]).sum() / 2)


@pytest.fixture
def square_font(tmp_path):
    """Its 一 is a ring of side 0.8 round a hole of side 0.4, with a bar that overlaps both."""
    pen = TTGlyphPen(None)
    for left, low, right, high in ((100, 0, 900, 800), (700, 200, 300, 600), (200, 350, 800, 450)):
        pen.moveTo((left, low))
        for corner in ((left, high), (right, high), (right, low)):
            pen.lineTo(corner)
        pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "one"])
    font.setupCharacterMap({ord("一"): "one"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "one": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (1000, 0), "one": (1000, 100)})
    font.setupHorizontalHeader()
    font.setupPost()
    font.save(tmp_path / "方.ttf")
    return str(tmp_path / "方.ttf")


def test_a_board_reads_from_the_right_or_the_top_and_western_words_keep_their_order():
    def first_is_at(text, axis, **box):
        points = written(text, **box).vertices
        return "high" if (points[:, axis] > 2).sum() < (points[:, axis] < 2).sum() else "low"

    # The first character has far fewer corners than the second.
    assert first_is_at("一壽", 0) == first_is_at("一壽", 2, x=(0, 1), z=(0, 4)) == "high"
    assert first_is_at("-8", 0) == "low"


@pytest.mark.parametrize("text", ["福", "紫氣東來", "一" * 40, "Wang 汪\n1888"])
def test_words_fit_their_box_and_face_out(text):
    mesh = written(text)
    assert (mesh.vertices.min(axis=0) > (0, -0.01, -0.03)).all() and (mesh.vertices.max(axis=0) < (4, 0, 1.03)).all()
    assert (face_normals(mesh.vertices[mesh.corners], mesh.face_sizes)[:, 1] < 0).all()


def test_raised_letters_are_closed_and_as_deep_as_asked():
    mesh = written("回", x=(0, 1), relief=0.02)
    points = mesh.vertices[mesh.corners]
    normals = face_normals(points, mesh.face_sizes)
    assert normals.sum(axis=0) == pytest.approx(0, abs=1e-9)
    volume = (normals * points[mesh.face_starts]).sum() / 6
    assert volume == pytest.approx(0.04 * area_of(glyphs.glyph_of("回")))


def test_the_users_font_is_filled_as_fonts_are_and_ours_supplies_what_it_lacks(square_font):
    assert area_of(glyphs.glyph_of("一", square_font)) == pytest.approx(0.64 - 0.16 + 0.04, abs=1e-3)
    assert glyphs.glyph_of("福", square_font) is glyphs.glyph_of("福")
    assert troubles("一福", square_font) == []


def test_what_is_missing_is_said(tmp_path, monkeypatch):
    monkeypatch.setattr(glyphs, "_lent", [])
    with pytest.warns(LetteringWarning, match="no font has '龘'"):
        assert len(written("福龘").vertices) == len(written("福").vertices)
    assert troubles("福龘") == ["the brush font lacks '龘'; pick a font that has it"]
    with pytest.warns(LetteringWarning, match="gone.ttf.* is missing.*the brush font stands in"):
        assert len(written("福", font=str(tmp_path / "gone.ttf")).vertices) == len(written("福").vertices)


@pytest.mark.parametrize(
    ("name", "message"), [("gone.ttf", "is missing"), ("cut.ttf", "is damaged"), ("a.png", "must end in"), (7, "path")]
)
def test_a_bad_font_is_refused(name, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cut.ttf").write_bytes(glyphs.BRUSH_FONT.read_bytes()[:3000])
    with pytest.raises(InputError, match=message):
        glyphs.chosen_font(name)


def test_a_font_on_a_network_is_refused_by_its_name_alone():
    with pytest.raises(InputError, match="on a network"):
        glyphs.font_name(r"\\server\fonts\a.ttf")


def test_a_damaged_font_is_refused_or_stood_in_for(square_font, tmp_path):
    whole, chance = np.fromfile(square_font, np.uint8), np.random.default_rng(0)
    for trial in range(120):
        spoilt = whole.copy()
        spoilt[chance.integers(len(whole), size=4)] = chance.integers(256, size=4)
        spoilt.tofile(path := tmp_path / f"{trial}.ttf")
        assert area_of(glyphs.glyph_of("一", str(path))) > 0


def test_a_font_that_is_replaced_is_read_again(square_font):
    assert not glyphs.has_character("福", square_font)
    shutil.copy2(glyphs.BRUSH_FONT, square_font)
    assert glyphs.has_character("福", square_font)


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ("甲乙，丙丁。", ("甲乙", "丙丁")),
        ("甲乙 丙丁", ("甲乙", "丙丁")),
        ("甲乙丙丁", ("甲乙", "丙丁")),
        ("", ("", "")),
    ],
)
def test_a_couplet_is_parted(text, lines):
    assert couplet_lines(text) == lines


def test_our_phrases_are_ready_cut_as_the_font_would_give_them():
    assert set("".join(EVERY_PHRASE)) <= set(glyphs._ready_cut())
    for character in "福壽東":
        assert area_of(glyphs.glyph_of(character)) == pytest.approx(area_of(glyphs.brush_glyph(character)), rel=0.01)
    assert all(map(glyphs.has_character, "汪胡程吴吳鲍鮑黟歙婺胶膠Az9"))


def test_the_font_says_how_it_was_changed_and_its_licence_goes_with_it():
    with np.load(glyphs.READY_CUT) as cut, TTFont(glyphs.BRUSH_FONT) as font:
        notices = str(cut["notice"]), font["name"].getDebugName(10)
        assert "Arphic" in font["name"].getDebugName(0)
    assert all(" on 20" in notice and "ARPHICPL.TXT" in notice for notice in notices)
    assert b"ARPHIC PUBLIC LICENSE" in glyphs.BRUSH_FONT.with_name("ARPHICPL.TXT").read_bytes()
    manifest, project = (
        tomllib.loads((ROOT / name).read_text("utf-8")) for name in ("blender_manifest.toml", "pyproject.toml")
    )
    assert "SPDX:Arphic-1999" in manifest["license"] and "Arphic-1999" in project["project"]["license"]
