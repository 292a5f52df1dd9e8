import bpy
import numpy as np
import pytest

from released import FIXTURES, records, shapes

SHAPES = records.read(FIXTURES / "preset_shapes.json")
ADVICE = "if that is meant, record them: PYTHONPATH=tests python -m released shapes"


@pytest.mark.parametrize("kind", ["house", "archway", "kit"])
def test_every_preset_keeps_its_mesh(kind):
    entries = [entry for entry in SHAPES if entry.startswith(kind)]
    changed = [entry for entry in entries if not shapes.is_same(shapes.shape_of(entry), SHAPES[entry])]
    assert entries
    assert not changed, f"{', '.join(changed)} changed; {ADVICE}"


def test_a_fingerprint_ignores_rounding_but_not_a_centimetre():
    bpy.ops.huizhou.add_house(preset="e")
    mesh = bpy.context.object.data
    before, points = shapes.fingerprint(mesh), np.array([vertex.co for vertex in mesh.vertices], np.float32)

    def is_same_with(index, moved):
        changed = points.copy()
        changed[index] = moved
        mesh.vertices.foreach_set("co", changed.ravel())
        return shapes.is_same(shapes.fingerprint(mesh), before)

    assert is_same_with(slice(None, None, 20), np.nextafter(points[::20], np.float32(np.inf)))
    assert not is_same_with(0, points[0] + (0, 0, 0.01))  # a corner of the platform
    assert not is_same_with(-1, points[-1] + (0.01, 0, 0))  # where a kit part stands
    bpy.data.objects.remove(bpy.context.object)
