"""Remember how houses were, so that a cancelled run can put everything back exactly."""

import bpy
from bpy.types import Mesh, Object

_POSE = ("location", "rotation_euler", "rotation_quaternion", "rotation_axis_angle", "scale")


class Journal:
    def __init__(self) -> None:
        self._poses: dict[Object, list[tuple[float, ...]]] = {}
        self._meshes: dict[Mesh, Mesh] = {}

    def note_pose(self, obj: Object) -> None:
        if obj not in self._poses:
            self._poses[obj] = [tuple(getattr(obj, name)) for name in _POSE]

    def note_mesh(self, mesh: Mesh) -> None:
        """A copy shares its arrays with the original, so it costs little."""
        if mesh not in self._meshes:
            self._meshes[mesh] = mesh.copy()

    def keep(self) -> None:
        bpy.data.batch_remove(list(self._meshes.values()))

    def roll_back(self) -> None:
        for obj, values in self._poses.items():
            for name, value in zip(_POSE, values, strict=True):
                setattr(obj, name, value)
        for obj in bpy.data.objects:
            if obj.data in self._meshes:
                obj.data = self._meshes[obj.data]
        names = {backup: mesh.name for mesh, backup in self._meshes.items()}
        bpy.data.batch_remove(list(self._meshes))
        for backup, name in names.items():
            backup.name = name
