import tomllib
import zipfile
from collections import defaultdict

import pytest
from packaging.requirements import Requirement
from packaging.utils import parse_wheel_filename
from support import plans
from support.profile import install, run_in_profile

from tools.dist import ROOT, build_zip


@pytest.fixture(scope="module")
def archive(made_once):
    (built,) = made_once("dist", lambda folder: build_zip("linux-x64", folder)).glob("*.zip")
    return built


def test_the_zip_has_what_the_project_requires_for_each_python_and_no_numpy(archive):
    content = zipfile.ZipFile(archive)
    manifest = tomllib.loads(content.read("blender_manifest.toml").decode())
    assert manifest["copyright"]
    assert {"assets/fonts/huizhou_kai.ttf", "assets/fonts/ARPHICPL.TXT"} <= set(content.namelist())
    pythons = defaultdict(set)
    for path in manifest["wheels"]:
        name, _, _, tags = parse_wheel_filename(content.getinfo(path.removeprefix("./")).filename.split("/")[1])
        pythons[name] |= {tag.interpreter for tag in tags}
    required = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    assert {Requirement(line).name for line in required} - set(pythons) == {"numpy"}
    assert pythons["fonttools"] == {"py3"}
    assert all("py3" in tags or tags >= {"cp311", "cp312", "cp313"} for tags in pythons.values())


def test_the_zip_reads_every_format_with_only_what_it_carries(archive, tmp_path):
    site = plans.hamlet(count=3)
    for suffix, write in plans.WRITERS.items():
        (tmp_path / f"plan.{suffix}").write_text(write(site), encoding="utf-8")
    (tmp_path / "plan.png").write_bytes(plans.picture(site, pixel_m=0.5))
    run_in_profile(
        tmp_path,
        f"""
        bpy.ops.wm.read_factory_settings(use_empty=True)
        {install(archive)}
        sys.path.sort(key=lambda folder: "profile" not in folder)
        sys.modules.update(PIL=None, scipy=None, matplotlib=None)
        for suffix, scale in (("geojson", 0), ("osm", 0), ("dxf", 0), ("svg", 1), ("png", 0.5)):
            bpy.ops.huizhou.import_site(filepath=os.path.abspath("plan." + suffix), scale=scale)
        assert len(bpy.data.collections["Houses"].objects) == 15
        for name in ("ezdxf", "fontTools", "pyparsing", "typing_extensions", "lxml"):
            assert "profile" in sys.modules[name].__file__, name
        """,
    )


def test_install_build_edit_save_and_render_without_the_add_on(archive, tmp_path):
    measure = "sum(i.is_instance and i.parent.original == house for i in graph().object_instances)"
    built = run_in_profile(
        tmp_path,
        f"""
        bpy.ops.wm.read_factory_settings(use_empty=True)
        {install(archive)}
        assert "profile" in sys.modules["shapely"].__file__
        for operator in ("load_example", "optimize_layout", "generate_features", "set_up_render"):
            assert getattr(bpy.ops.huizhou, operator)() == {{"FINISHED"}}
        house = bpy.data.objects["House 1"]
        house.data.huizhou_house.matou_level = 1
        before = {measure}
        house.data.huizhou_house.matou_level = 4
        assert {measure} > before
        bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("village.blend"))
        print("INSTANCES", {measure})
        bpy.ops.preferences.addon_disable(module="bl_ext.user_default.huizhou")
        assert not hasattr(house.data, "huizhou_house")
        """,
    )
    (tmp_path / "farm").mkdir()
    rendered = run_in_profile(
        tmp_path / "farm",
        f"""
        import numpy as np
        bpy.ops.wm.open_mainfile(filepath=os.path.abspath("../village.blend"))
        house, scene = bpy.data.objects["House 1"], bpy.context.scene
        assert not hasattr(house.data, "huizhou_house")
        print("INSTANCES", {measure})
        scene.render.resolution_x, scene.render.resolution_y, scene.cycles.samples = 96, 54, 4
        pictures = []
        for name in ("with", "without"):
            scene.render.filepath = os.path.abspath(name + ".png")
            bpy.ops.render.render(write_still=True)
            pictures.append(np.array(bpy.data.images.load(scene.render.filepath).pixels).reshape(-1, 4))
            bpy.data.collections["Houses"].hide_render = True
        houses = pictures[0][np.abs(pictures[0] - pictures[1]).max(axis=1) > 0.1, :3].mean(axis=1)
        assert len(houses) > 400 and (houses > 0.6).sum() > 50 and (houses < 0.3).sum() > 50  # white walls, dark tiles
        """,
    )
    assert built.split("INSTANCES")[1].split()[0] == rendered.split("INSTANCES")[1].split()[0]
