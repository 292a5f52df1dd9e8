import itertools
import json
import math
import os
import random
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import KDTree
from support.solids import floating, solids_of, unsound_faces

from huizhou_addon import Archway, InputError, Road
from huizhou_addon.geometry.assembly import Role
from huizhou_addon.io.native.graph_files import read_graph, write_graph
from huizhou_addon.kit.beam_pattern import PANEL_POINT
from huizhou_addon.pailou.assembly import archway_text, build_archway, collisions, described_collisions, surfaces_of
from huizhou_addon.pailou.chart import layout_chart, overall_width
from huizhou_addon.pailou.graph import Graph, Node, graph_from_json, graph_to_json
from huizhou_addon.pailou.placement import across_road, archway_graph
from huizhou_addon.pailou.repeats import repeated_sideways, repeated_upward
from huizhou_addon.pailou.styles import TYPES, archway_presets, named_graph, set_everywhere
from huizhou_addon.pailou.vocabulary import FINISHES, PARAMETERS

FIXTURES = Path(__file__).parent.parent / "fixtures"
TABLE_3 = ("2-1-1", "2-1-2", "2-1-3", "2-1-4", "4-3-3", "4-3-4", "4-3-7", "6-5-5", "6-5-11", "6-5-15", "8-7-7")


def counted(graph):
    totals = Counter()
    for piece in build_archway(graph).pieces:
        totals[piece.component] += piece.count
    return totals


def first(graph, kind):
    return next(key for key, node in graph.nodes.items() if node.kind == kind)


@pytest.mark.parametrize("finish", FINISHES)
@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("code", TABLE_3)
def test_a_code_gives_its_pillars_and_roofs_with_no_collision(code, kind, finish):
    graph = named_graph(code, kind=kind, finish=finish)
    pillars, _, roofs = map(int, code.split("-"))
    totals, surfaces = counted(graph), surfaces_of(graph)
    assert (totals["pillar"], totals["roof"]) == (pillars, roofs)
    assert described_collisions(graph) == []
    tops = {
        name: max(s.position[2] + s.arguments[2] / 2 for s in surfaces if s.name.endswith(name))
        for name in ("roof", "pillar")
    }
    assert (tops["pillar"] > tops["roof"]) == (kind == "pillar")


@pytest.mark.parametrize("pillars", range(2, 13, 2))
def test_every_possible_code_has_its_number_of_roofs_and_no_collision(pillars):
    for roofs in range(3 * pillars - 1):
        # Past six pillars the outer entrances only repeat, so the types and finishes take turns.
        kinds = list(itertools.product(TYPES, FINISHES))
        for kind, finish in kinds if pillars <= 6 else {kinds[0], kinds[roofs % 4]}:
            graph = named_graph(f"{pillars}-{pillars - 1}-{roofs}", kind=kind, finish=finish)
            surfaces = surfaces_of(graph)
            assert sum(surface.name.endswith("roof") for surface in surfaces) == roofs
            assert collisions(graph, surfaces) == [], (roofs, kind, finish)


@pytest.mark.parametrize("share", (0.3, 0.45, 0.6, 0.9))
def test_a_hip_stops_short_of_the_post_on_the_next_entrance(share):
    graph = named_graph("6-5-9")
    outer = [key for key, node in graph.nodes.items() if node.kind == "single_lintel"][1]
    clashes = described_collisions(graph.with_setting(outer, "share", share))
    assert not [line for line in clashes if "suspended_pillar" in line and "roof" in line]


def parts_of(graph):
    return Counter(build_archway(graph).placements.parts)


def test_lions_guard_the_middle_of_a_stone_archway_and_buttresses_the_rest():
    graph = named_graph("4-3-3")
    assert [parts_of(graph)[part] for part in ("lion", "buttress")] == [4, 4]
    assert [parts_of(set_everywhere(graph, "lions", "false"))[part] for part in ("lion", "buttress")] == [0, 8]
    assert parts_of(set_everywhere(graph, "motifs", "1")) != parts_of(graph)
    assert [graph_to_json(g)["huizhou_pailou"] for g in (graph, named_graph("4-3-3", finish="painted"))] == [2, 1]


@pytest.mark.parametrize("span", (0.4, 0.8, 2.0))
def test_a_painted_beams_long_panel_takes_its_middle_third_and_the_colours_alternate(span):
    graph = named_graph("2-1-0", finish="painted")
    graph = graph.with_setting(graph.root, "span", span)
    mesh, central = build_archway(graph).mesh, layout_chart(graph)
    points, (u, v) = mesh.vertices[mesh.corners], mesh.uvs.T
    is_painted = np.repeat(mesh.roles == Role.PAINTED, mesh.face_sizes)
    assert np.ptp(points[is_painted & (u <= PANEL_POINT), 0]) == pytest.approx((central.width - central.girth) / 3)
    assert points[is_painted & (v > 1), 2].max() < points[is_painted & (v < 1), 2].min()


def test_the_roofs_of_a_4_3_7_have_their_four_roles():
    roles = Counter(piece.kind for piece in build_archway(named_graph("4-3-7")).pieces if piece.component == "roof")
    assert roles == {"main roof": 1, "next roof": 2, "clipped roof": 2, "side roof": 2}


@pytest.mark.parametrize(
    ("name", "pillars", "width", "height"),
    [("hu_wenguang", 4, 9.95, 12.3), ("tangyue", 4, 11.82, 11.7), ("xu_guo", 8, 11.54, 11.4)],
)
def test_the_stone_archways_have_their_published_sizes(name, pillars, width, height):
    graph = named_graph(name)
    summit = max(surface.position[2] + surface.arguments[2] / 2 for surface in surfaces_of(graph))
    assert (counted(graph)["pillar"], overall_width(graph), summit) == pytest.approx((pillars, width, height), rel=0.04)


def test_the_papers_default_ratios():
    graph, pillar = Graph({1: Node("big_lintel")}).added(1, "pillar")
    graph, post = graph.added(pillar, "big_lintel")[0].added(1, "suspended_pillar")
    central = layout_chart(graph.added(post, "single_lintel")[0])
    assert (central.width, central.girth, central.lateral.height, central.upper.height) == pytest.approx(
        (4.5, 5.4 * 7 / 61, 4.32, 2.7)
    )
    assert "~pillar(0.62,0.62,5.4)" in archway_text(graph)


def grown(seed):
    """Random legal additions and parameters. Each ground lintel gets a pillar to lie on."""
    chance = random.Random(seed)
    graph = Graph({1: Node("big_lintel")}, chance.choice(FINISHES), chance.uniform(4, 9)).added(1, "pillar")[0]
    for _ in range(chance.randint(8, 60)):
        parent = chance.choice(list(graph.nodes))
        if options := graph.legal_additions(parent):
            kind = chance.choice(options)
            graph, key = graph.added(parent, kind)
            for parameter in PARAMETERS.values():
                if kind in parameter.kinds and chance.random() < 0.3 and not isinstance(parameter.default, str):
                    low, high = (3, 7) if parameter.name == "level" else parameter.limits
                    pick = {bool: lambda *_: True, int: chance.randint, float: chance.uniform}[type(parameter.default)]
                    graph = graph.with_setting(key, parameter.name, pick(low, high))
            graph = graph.added(key, "pillar")[0] if kind == "big_lintel" and chance.random() < 0.9 else graph
    return graph


@pytest.mark.parametrize("case", [*archway_presets(), *range(int(os.environ.get("HUIZHOU_SEEDS", 40)))])
def test_an_archway_is_sound_and_symmetric_and_nothing_floats(case):
    graph = grown(case) if isinstance(case, int) else named_graph(case)
    assembly = build_archway(graph)
    assert not list(unsound_faces(assembly))
    # A patch of tiles is anchored at one corner, so tiles are left out; their decks are in the mesh.
    anchors = assembly.placements.positions[
        [not part.startswith(("tiles", "eave", "ridge")) for part in assembly.placements.parts]
    ]
    mesh = assembly.mesh
    is_board = np.array([piece.component == "inscribed_board" for piece in assembly.pieces])[assembly.solid_pieces]
    unlettered = np.unique(
        mesh.corners[np.repeat(~is_board[mesh.solids] | (mesh.roles == Role.CARVED), mesh.face_sizes)]
    )
    for points in (mesh.vertices[unlettered], anchors.reshape(-1, 3)):
        assert len(points) == 0 or KDTree(points).query(points * (-1, 1, 1))[0].max() < 1e-3
    solids = solids_of(assembly)
    grounded = [solid for solid in solids if solid.points[:, 2].min() <= 0.001]
    adrift = floating([solid for solid in solids if solid.points[:, 2].min() > 0.001], grounded)
    assert not [(solid.kind, solid.points.mean(axis=0).round(2)) for solid in adrift[:5]]
    assert isinstance(case, int) or described_collisions(graph) == []


def test_only_legal_additions_are_offered_and_the_rest_refused_with_the_reason():
    graph = named_graph("2-1-1")
    assert graph.legal_additions(first(graph, "queti")) == []
    assert set(graph.legal_additions(graph.root)) == {"suspended_pillar"}
    with pytest.raises(InputError, match="Inscribed Board cannot attach to Pillar"):
        graph.added(first(graph, "pillar"), "inscribed_board")
    with pytest.raises(InputError, match="Big Lintel already carries"):
        graph.added(graph.root, "eaves_roof")


def test_a_collision_is_reported():
    graph = named_graph("2-1-1")
    assert any(
        "eaves_roof" in line and "pillar" in line
        for line in described_collisions(graph.with_setting(first(graph, "pillar"), "soars", True))
    )


def test_a_roof_grows_with_its_toukungs():
    def depth(level):
        graph = named_graph("2-1-1", finish="painted")
        graph = graph.with_setting(first(graph, "middle_toukung"), "level", level)
        return next(surface.arguments[1] for surface in surfaces_of(graph) if surface.name == "eaves_roof")

    assert depth(9) - depth(5) == pytest.approx(2 * 4 * 1.5 * 0.16 * 0.54)


def test_an_entrance_repeats_sideways_and_upward():
    graph = named_graph("2-1-1")
    wider, lintel = repeated_sideways(graph, first(graph, "queti"))
    assert [(counted(g)["pillar"], counted(g)["roof"]) for g in (wider, repeated_sideways(wider, lintel)[0])] == [
        (4, 3),
        (6, 5),
    ]
    taller, head = repeated_upward(graph, graph.root)
    assert [counted(g)["roof"] for g in (taller, repeated_upward(taller, head)[0])] == [3, 5]


def test_the_users_mesh_is_fitted_to_the_parts_box():
    graph = named_graph("2-1-0")
    key, tetrahedron = (
        first(graph, "pillar_base"),
        {
            "vertices": [[5, 5, 5], [9, 5, 5], [5, 6, 5], [5, 5, 50]],
            "faces": [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
        },
    )
    bases = [
        solid
        for solid in solids_of(build_archway(graph.with_node(key, replace(graph.nodes[key], mesh=tetrahedron))))
        if solid.component == "pillar_base"
    ]
    assert np.array([np.ptp(solid.points, axis=0) for solid in bases]) == pytest.approx(
        np.tile((1.08, 1.08, 1.944), (2, 1))
    )


def test_it_spans_the_road_that_it_stands_by():
    placed = across_road(Archway("a", 10, 13, extra={"preset": "4-3-3"}), [Road("r", ((0, 0), (30, 30)), 6)])
    assert (placed.x, placed.y, placed.heading) == pytest.approx((11.5, 11.5, -math.pi / 4))
    central = layout_chart(archway_graph(placed))
    assert central.width - 2 * central.girth == pytest.approx(6, abs=0.01)
    assert across_road(Archway("a", 0, 30), [Road("r", ((0, 0), (30, 0)))]) is None


def test_a_graph_of_format_1_opens_and_is_written_back_the_same(tmp_path):
    graph = read_graph(FIXTURES / "pailou_format_1.json")
    assert (
        counted(graph)["pillar"],
        counted(graph)["roof"],
        graph.nodes[graph.holder_of("inscription")]["inscription"],
    ) == (4, 5, "胶州刺史")
    write_graph(graph, tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == json.loads(
        (FIXTURES / "pailou_format_1.json").read_bytes()
    )


def spoilt(of_kind, **changes):
    document = graph_to_json(named_graph("4-3-3"))
    next(entry for entry in document["components"][1:] if entry["kind"] == of_kind).update(changes)
    return graph_from_json(document)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: named_graph("3-5-2"), "3-5-2 is impossible: pillars are even in number"),
        (lambda: named_graph("2-1-9"), "carry at most 4 roofs"),
        (lambda: named_graph("tall"), "no preset, and no code"),
        (lambda: spoilt("pillar", parent=first(named_graph("4-3-3"), "pillar_base")), "the graph has a cycle"),
        (lambda: spoilt("middle_toukung", level=19), "level is 19; it must be a whole number from 3 to 18"),
        (lambda: spoilt("queti", parent=999), "no component 999"),
        (lambda: spoilt("queti", kind="dragon"), "kind is 'dragon'"),
        (lambda: spoilt("queti", level=5), "no parameter 'level'"),
        (lambda: spoilt("queti", mesh={"vertices": [[0, 0, 0]], "faces": [[0, 1, 2]]}), "a part's mesh must have"),
        (lambda: graph_from_json({"huizhou_pailou": 3, "components": []}), "its format is 3"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()
