"""Give a house another outline, and leave the walls that did not change where they stand."""

import numpy as np
from bpy.types import Mesh, Scene
from mathutils import Matrix, Vector

from ...site.model import House
from ..common import library
from ..meshes import frames
from . import houses


def reshape(mesh: Mesh, house: House, scene: Scene) -> None:
    """The house's x and y say where its new middle lies, in its own frame as that was."""
    houses.store(mesh, house, scene)
    users = houses.users_of(mesh)
    houses.attach(users)
    frame = Matrix(frames.frame_of(mesh).tolist())
    shift = frame.to_3x3() @ Vector((house.x, house.y, 0)) * library.units_per_metre(scene)
    if len(users) == 1 and not users[0].children and users[0].animation_data is None:
        users[0].location += users[0].matrix_basis.to_3x3() @ shift
    elif shift.length:  # others count on its origin, so the mesh moves instead
        frames.put_in_frame(mesh, np.array(Matrix.Translation(shift)))
