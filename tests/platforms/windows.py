"""The Windows zip, under a Chinese user name and folder, must do what the Linux zip does."""

import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

import pytest
import trimesh
from support import plans, towns
from support.outlines import tied_outlines
from support.profile import run_in_profile

from huizhou_addon import read_site, write_site
from platforms import wine
from tools.dist import build_zip
from tools.native import FLAGS, compile_for

pytestmark = pytest.mark.skipif(not wine.CAN_RUN, reason="NOT TESTED: Windows, which under Wine needs Python 3.11")
STORY = Path(__file__).with_name("story.py")
NEW_ANSWER = 42
NEW_LIBRARY = f"""
#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
int has_avx2(void) {{ return {NEW_ANSWER}; }}
"""
SAME_M = 2e-4  # a last digit of a site file may round the other way
pytestmark = pytest.mark.xdist_group("windows")  # one worker runs the story that all of these read


def write_update(archive, platform, folder):
    """The same zip, with a library that can be told from the old one."""
    (folder / "new.c").write_text(NEW_LIBRARY)
    with zipfile.ZipFile(archive) as old, zipfile.ZipFile(folder / "update.zip", "w") as new:
        (library,) = (Path(name) for name in old.namelist() if name.startswith("sampler/native/sampler-"))
        compile_for(platform, [*(f for f in FLAGS if "c++" not in f), folder / "new.c", "-o", folder / library.name])
        for name in old.namelist():
            new.writestr(name, (folder / library.name).read_bytes() if name == str(library) else old.read(name))


def write_plans(folder):
    write_site(towns.crossing(), folder / "路网.geojson")
    (folder / "测绘图.dxf").write_text(plans.as_dxf(plans.hamlet(count=12, gap=0.2)), encoding="utf-8")
    odd = [
        plans.feature("Polygon", [plans.degrees(plans.closed(ring))], building="house", name=f"老宅{number}")
        for number, ring in enumerate(tied_outlines((0, 45), spacing=40))
    ]
    text = json.dumps({"type": "FeatureCollection", "features": odd}, ensure_ascii=False)
    (folder / "异形.geojson").write_bytes(text.encode("gbk"))


def run_story(platform, parent):
    folder = parent / platform / "徽州 村落"
    write_update(build_zip(platform, folder).rename(folder / "huizhou.zip"), platform, folder)
    write_plans(folder)
    shutil.copy(STORY, folder)
    if platform == wine.TARGET:
        printed = wine.run_python(folder, STORY.name)
        assert (folder / "facts.json").exists(), printed
    else:
        run_in_profile(folder, f"import runpy; runpy.run_path({STORY.name!r}, run_name='__main__')")
    return folder


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """Of Windows, and of Linux."""
    parent = tmp_path_factory.mktemp("story")
    with ThreadPoolExecutor() as pool:
        return list(pool.map(run_story, (wine.TARGET, "linux-x64"), (parent, parent)))


def facts(folder):
    return json.loads((folder / "facts.json").read_bytes())


def leaves(value, path=""):
    if isinstance(value, set | frozenset):
        value = sorted(value)
    if isinstance(value, dict | list | tuple):
        members = value.items() if isinstance(value, dict) else enumerate(value)
        return {at: leaf for key, member in members for at, leaf in leaves(member, f"{path}/{key}").items()}
    return {path: value}


def test_it_ran_on_a_chinese_windows(folders):
    found = facts(folders[0])
    assert (found["system"], found["user"], found["encoding"]) == ("win32", wine.USER, "cp936")
    assert wine.USER in found["temporary"]


@pytest.mark.parametrize("name", ["示例", "村落", "测绘图布局", "异形布局"])
def test_a_seed_gives_the_same_village_as_on_linux(folders, name):
    windows, linux = (read_site(folder / f"{name}.geojson") for folder in folders)
    assert len(linux.houses) >= 10
    assert leaves(asdict(windows)) == pytest.approx(leaves(asdict(linux)), abs=SAME_M)


def test_the_exports_are_those_of_linux(folders):
    windows, linux = (
        {str(file.relative_to(folder)): file for file in folder.rglob("*") if "民居" in str(file) and file.is_file()}
        for folder in folders
    )
    assert sorted(windows) == sorted(linux)
    assert {f"民居.{suffix}" for suffix in ("glb", "fbx", "obj", "usdz", "dxf", "svg", "png")} <= set(windows)
    for name in linux:
        sizes = (len(files[name].read_bytes().replace(b"\r\n", b"\n")) for files in (windows, linux))
        assert next(sizes) == pytest.approx(next(sizes), rel=0.02), name
    ours, theirs = (trimesh.load(files["民居.glb"]).to_mesh() for files in (windows, linux))
    assert len(ours.faces) == len(theirs.faces) > 1000
    assert ours.bounds == pytest.approx(theirs.bounds, abs=1e-3)
    assert len({(folder / "村落.xml").read_bytes().replace(b"\r\n", b"\n") for folder in folders}) == 1
    assert not [left for folder in folders for left in folder.glob(".huizhou-*")]


def test_linux_opens_the_blend_file_of_windows_and_finds_the_same_parts(folders, tmp_path):
    run_in_profile(
        tmp_path,
        f"""
        counts = set()
        for path in {[str(folder / "示例.blend") for folder in folders]}:
            bpy.ops.wm.open_mainfile(filepath=path)
            counts.add((sum(1 for _ in graph().object_instances), sum(len(m.vertices) for m in bpy.data.meshes)))
        assert len(counts) == 1 and min(*counts) > 1000, counts
        """,
    )


def test_an_update_brings_its_own_library_into_use_at_once(folders):
    assert [facts(folder)["updated"] for folder in folders] == [NEW_ANSWER, NEW_ANSWER]
