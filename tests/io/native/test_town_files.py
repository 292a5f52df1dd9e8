import json
import random
import re
from dataclasses import asdict, replace
from pathlib import Path

import pytest
from support import towns
from support.towns import BORDER, content, document, patch, small_town

from huizhou_addon import InputError, read_site, write_site
from huizhou_addon.cli import main
from huizhou_addon.house.edits import edited
from huizhou_addon.io.native import town_files
from huizhou_addon.io.native.town_files import document_of, revised, verify
from huizhou_addon.io.native.towns.document import serialised, style_dtd
from huizhou_addon.io.native.towns.three_way_merge import alike
from huizhou_addon.site.frame import geographic_frame
from huizhou_addon.town.hierarchy import town_of

FIXTURES = Path(__file__).parents[2] / "fixtures"
COURT = ("house", "yard", "house")
ODD_NAMES = ("<汪 & 胡>", "a?>b", "𠮷宅 ✓", 7, " bell\a", "]]><!ENTITY x>")


def messages(text, **options):
    return [str(fault) for fault in verify(text, **options).faults]


def line_of(text, words):
    return text[: text.index(words)].count("\n") + 1


def assert_same(site, other):
    def plain(site):
        houses = sorted(
            (replace(house, seed=house.variation) for house in site.houses), key=lambda house: str(house.id)
        )
        return json.loads(json.dumps(asdict(replace(site, houses=tuple(houses)))))

    for (name, ours), theirs in zip(plain(site).items(), plain(other).values(), strict=True):
        assert alike(ours, theirs), name


def with_odd_names(site):
    houses = [
        replace(house, id=key, extra={**house.extra, "owner": key})
        for house, key in zip(site.houses, ODD_NAMES, strict=False)
    ]
    roads = (replace(site.roads[0], id="街 <1> &", extra={"note": "?>"}), *site.roads[1:])
    extra = {**site.extra, "town": {**site.extra["town"], "name": "宏村 & <西递>"}}
    others = ({"type": "Feature", "properties": {"kind": "well"}, "geometry": None},)
    houses = (*houses, *site.houses[len(houses) :])
    return replace(site, houses=houses, roads=roads, extra=extra, others=others, frame=geographic_frame(117.98, 30.0))


@pytest.mark.parametrize("encoding", ["utf-8", "gb2312"])
@pytest.mark.parametrize("form", town_files.FORMS)
@pytest.mark.parametrize("style", ["huizhou", "jiangnan"])
def test_a_site_comes_back_whole_and_its_names_stay_text(style, form, encoding, tmp_path):
    site = with_odd_names(small_town(style))
    town_files.write_document(document_of(site, form), tmp_path / "town.xml", encoding)
    raw = (tmp_path / "town.xml").read_bytes()
    assert encoding.upper().encode() in raw[:60]
    assert "宏村 &amp; &lt;西递&gt;".encode(encoding) in raw
    assert_same(read_site(tmp_path / "town.xml"), site)


def test_the_stored_format_keeps_opening():
    site = read_site(FIXTURES / "town_format_1.xml")
    assert [house.id for house in site.houses] == ["院落 House", "院落 Rear House"]
    assert site.houses[0].overrides["left_side_house"] > 2
    assert (site.extra["town"]["town_style"], site.roads[0].width, site.water[0].id) == ("jiangnan", 3.5, "canal")
    newer = (FIXTURES / "town_format_1.xml").read_text(encoding="utf-8").replace('{"format": 1', '{"format": 4', 1)
    with pytest.raises(InputError, match="newer Huizhou"):
        verify(newer)


@pytest.mark.parametrize(("declared", "stored"), [("GB2312", "gb2312"), ("UTF-8", "utf-8-sig"), ("GB2312", "utf-16")])
def test_a_document_in_the_papers_form_is_built_as_it_says(declared, stored, tmp_path):
    prolog = '<!DOCTYPE CITY:City SYSTEM "city.dtd">\n'
    (tmp_path / "town.xml").write_bytes(document(encoding=declared, prolog=prolog).encode(stored))
    site = read_site(tmp_path / "town.xml")
    front, rear, single = site.houses
    assert (front.x, front.y, front.width, front.depth, front.heading) == pytest.approx((7, 5.25, 14, 6.5, 0))
    assert {name: front.overrides[name] for name in ("back_yard", "left_side_house", "ground_storey")} == pytest.approx(
        {"back_yard": 5, "left_side_house": 2.5, "ground_storey": 3.6}
    )
    assert (abs(rear.heading), rear.template, rear.features["floors"]) == (
        pytest.approx(3.14159, abs=1e-4),
        "townhouse",
        1,
    )
    assert (single.overrides["front_yard"], single.patch, single.block) == (
        4,
        "Li & Wang <东>",
        "一坊",
    )
    assert (site.roads[0].id, site.roads[0].width, site.extra["town"]["name"]) == ("河坊街", 4, "西塘")


def _sized(topology, ratio):
    """A patch with the given ratio to a house length of 8 m."""
    if topology in (4, 5):
        rows = ("yard", "house", "yard")[: topology - 2]
        yard = (ratio - 1) * 8 / (topology - 3)
        return patch(topology, 16, [8 if row == "house" else yard for row in rows], rows)
    sides = {1: (), 2: ("left",), 3: ("left", "right"), 7: ("right",)}[topology]
    return patch(topology, ratio * 8, (8, 5, 7), COURT, sides)


@pytest.mark.parametrize(
    ("topology", "low", "high"), [(1, 0.8, 1.5), (2, 1.5, 2), (3, 2, 2.5), (4, 1.3, 2), (5, 2, 2.8), (7, 1.5, 2)]
)
def test_each_topology_at_the_edges_of_its_ratio(topology, low, high):
    for ratio in (low + 0.001, high - 0.001):
        text = document(_sized(topology, ratio))
        assert [patch.topology for patch in town_of(verify(text).site()).patches] == [topology]
    for ratio in (low - 0.001, low, high, high + 0.001):
        text = document(_sized(topology, ratio))
        (message,) = messages(text)
        assert message.startswith(f"line {line_of(text, '<CITY:Patch ')}, Patch '院落': its")
        assert (
            f"{ratio:.3f} house lengths; topology {topology} needs more than {low:g} and less than {high:g}" in message
        )


def test_a_house_alone_and_the_second_rule_of_two_yards_at_their_edges():
    def alone(ratio):
        """The patch's own box is the second in its text, and the house stays 8 m deep."""
        return document(patch(6, 9, (8,), ("house",)).replace("<CITY:Y>10.0<", f"<CITY:Y>{2 + 8 * ratio}<", 1))

    def ratio_faults(text):
        return [message for message in messages(text) if "house lengths" in message]

    assert [len(ratio_faults(alone(ratio))) for ratio in (0.8, 0.801, 1.299, 1.3)] == [1, 0, 0, 1]
    assert messages(alone(1.299)) == []
    shallow = [
        document(patch(5, 8 * ratio, (2, 8, 2), ("yard", "house", "yard"))) for ratio in (0.8, 0.801, 1.499, 1.5)
    ]
    assert [len(ratio_faults(text)) for text in shallow] == [1, 0, 0, 1]


def test_each_fault_is_reported_with_its_line_and_element():
    text = document(
        patch(6, 9, (8,), ("house",), name="甲").replace("house 0", "第一"),
        patch(6, 9, (8,), ("house",), west=8, name="乙").replace("house 0", "第二"),
        patch(6, 9, (8,), ("house",), west=20).replace("house 0", "第三").replace("<CITY:Y>2.0<", "<CITY:Y>1.0<"),
        patch(2, 14, (8, 5, 7), COURT, ("right",), west=40, name="丁"),
    )
    assert messages(text) == [
        f"line {line_of(text, '第二')}, Allotment '第二': it overlaps '第一' of line {line_of(text, '第一')}",
        f"line {line_of(text, '第三')}, Allotment '第三': it stands on the road '河坊街'",
        f"line {line_of(text, '丁')}, Patch '丁': topology 2 takes 2 house, 1 leftsidehouse, 1 yard, "
        "but it has 2 house, 1 rightsidehouse, 1 yard",
    ]
    with pytest.raises(InputError, match=r"not valid: line .* \(and 2 more\)"):
        verify(text).site()
    assert "X of line" in messages(document().replace("<CITY:X>14.0<", "<CITY:X>十四<"))[0]


def test_a_missing_wall_is_named():
    text = re.sub(r"<CITY:ForthWall.*?</CITY:ForthWall>", "", document(), count=1)
    (message,) = messages(text)
    assert message.startswith(f"line {line_of(text, '<CITY:Wall>')}, Wall: it has no ForthWall")


def test_styles_and_users_have_their_own_dtd():
    text = document().replace("CommonRoof", "common")
    open_side = text.replace('SecondWall type="ConjunctWall"', 'SecondWall type="ShopWall"', 1)
    assert messages(open_side, style="jiangnan") == messages(text, style="huizhou") == []
    (message,) = messages(open_side, style="huizhou")
    assert message.startswith(f"line {line_of(open_side, 'ShopWall')}, SecondWall:")
    only_shops = '<?xml version = "1.0" encoding = "GB2312"?>' + style_dtd(None).replace("residential | ", "")
    assert len(messages(text, dtd=only_shops)) == 3
    with pytest.raises(InputError, match="DTD: not a valid DTD"):
        verify(text, dtd="<!ELEMENT")


def test_nothing_outside_the_file_is_read(tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("<!ELEMENT")
    bomb = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{k} "{f"&e{k - 1};" * 10}">' for k in range(1, 12))
    for subset, name in (
        (f'<!ENTITY x SYSTEM "{secret.as_uri()}">', "&x;"),
        (bomb, "&e11;"),
        (f'<!ENTITY % p SYSTEM "{secret}">%p;', ""),
    ):
        with pytest.raises(InputError, match="declares an entity"):
            verify(document(prolog=f"<!DOCTYPE CITY:City [{subset}]>").replace("西塘", name))
    with pytest.raises(InputError, match="declares an entity"):
        verify(document(), dtd=f'<!ENTITY % p SYSTEM "{secret}">%p;')
    # Were that file read as the DTD, it would be refused as broken.
    assert messages(document(prolog=f'<!DOCTYPE CITY:City SYSTEM "{secret}">')) == []
    assert verify(document().replace("西塘", "<![CDATA[<!ENTITY]]>")).town.name == "<!ENTITY"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (document()[:-40], r"not well-formed XML: .*line \d+"),
        (BORDER.replace("BlockName=", "BlockName = = "), "not well-formed XML: .*line 1"),
        ("<City>" * 100_000, "nested more than 64 deep"),
        ("<osm/>", "root element is 'osm'"),
        ("  ", "empty"),
        (BORDER.replace("<Yard", "<?huizhou {broken?><Yard"), "line 3 is not a JSON object"),
    ],
    ids=lambda value: value[:20],
)
def test_malformed_text_is_refused_with_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        verify(text).site()


def test_a_border_layout_takes_its_topology_from_its_regions():
    (found,) = town_of(verify(BORDER).site()).patches
    assert (found.topology, [(house.id, house.y > 10) for house in found.houses]) == (
        2,
        [("南屋", False), ("北屋", True)],
    )
    assert town_of(verify(BORDER.replace("WEST", "east")).site()).patches[0].topology == 7
    assert messages(BORDER.replace("WEST", "NORTH")) == ["line 4, House '西厢': NORTH is already taken, in line 2"]
    assert "none of the seven" in messages(BORDER.replace("<Yard", "<Well").replace("</Yard", "</Well"))[0]


def test_a_patch_with_only_an_outline_is_divided_by_its_production():
    bare = re.sub(r"<CITY:PatchMember>.*</CITY:PatchMember>", "", patch(3, 14, (6.5, 5, 7), COURT), flags=re.DOTALL)
    assert [patch.topology for patch in town_of(verify(document(bare)).site()).patches] == [3]
    assert "cannot meet the ratio of topology 6" in messages(document(bare.replace('type="3"', 'type="6"')))[0]


@pytest.mark.parametrize("source", [document(), BORDER], ids=["appendix", "border"])
def test_only_what_changed_is_written_anew(source):
    site = verify(source).site()
    before = serialised(document_of(site, "border" if source is BORDER else "appendix"))
    assert content(serialised(revised(source, before, site))) == content(source)
    changed = replace(site, houses=(edited(site.houses[0], "floors", 2), *site.houses[1:]))
    text = serialised(revised(source, before, changed))
    assert [house.features["floors"] for house in verify(text).site().houses] == [
        h.features["floors"] for h in changed.houses
    ]
    lost = set(content(source)) - set(content(text))
    assert lost == set()
    fewer = serialised(revised(source, before, replace(site, houses=site.houses[:1])))
    assert [(h.x, h.y) for h in verify(fewer).town.patches[0].houses] == [
        pytest.approx((site.houses[0].x, site.houses[0].y))
    ]


def test_an_edit_of_the_elements_wins_over_the_note():
    site = small_town("jiangnan")
    text = serialised(document_of(site)).replace('Floor="2"', 'Floor="1"').replace('type="common"', 'type="cone"')
    assert {(h.features["floors"], h.overrides["roof_type"]) for h in verify(text).site().houses} <= {
        (1, "cone"),
        (1, "half_pyramid"),
    }


@pytest.mark.parametrize("source", ["paper", "ours", "border"])
def test_a_damaged_document_gives_a_site_or_a_clear_error(source):
    own = towns.fill(towns.crossing(), density=0.1)
    text = (
        document() if source == "paper" else serialised(document_of(own, "appendix" if source == "ours" else "border"))
    )
    tokens, chance, refused = re.split(r'(-?[\d.]+|"[^"<>]*"|<[^>?]*>)', text), random.Random(1), 0
    for _ in range(80):
        changed = list(tokens)
        changed[chance.randrange(1, len(tokens), 2)] = chance.choice(
            ("", "0", "-1", "1e400", "null", "[]", '"x"', "99999")
        )
        try:
            assert verify("".join(changed)).site().houses
        except InputError:
            refused += 1
    assert 10 < refused < 80


def test_the_commands(tmp_path, capsys):
    sketch, town = tmp_path / "roads.geojson", tmp_path / "town.xml"
    write_site(towns.crossing(), sketch)
    assert main(["town", "generate", str(sketch), "-o", str(town), "--xml-encoding", "GB2312", "--backend", "cpu"]) == 0
    assert b"GB2312" in town.read_bytes()[:60]
    assert main(["town", "verify", str(town)]) == 0
    assert main(["build", str(town), "-o", str(tmp_path / "built.geojson"), "--backend", "cpu"]) == 0
    assert_same(read_site(tmp_path / "built.geojson"), small_town())

    assert main(["convert", str(tmp_path / "built.geojson"), "-o", str(town)]) == 0
    assert_same(read_site(town), small_town())

    town.write_text(document().replace("ForthWall", "FourthWall"), encoding="utf-8")
    capsys.readouterr()
    assert main(["town", "verify", str(town)]) == 1
    assert "Wall: it has no ForthWall" in capsys.readouterr().err
    assert main(["build", str(town), "-o", str(tmp_path / "never.geojson")]) == 2
    assert not (tmp_path / "never.geojson").exists()
    assert main(["town", "generate", str(sketch), "-o", str(town), "--density", "3"]) == 2
