"""Where things stand: each scaled, then turned, then moved."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats, Ints

# Multiplies a column vector from our Z-up axes into the Y-up axes of glTF, OBJ and FBX.
Y_UP = np.array([[1.0, 0.0, 0.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]])


@dataclass(frozen=True)
class Poses:
    positions: Floats
    rotations: Floats  # (n, 3, 3)
    scales: Floats  # negative for a mirror

    @classmethod
    def of_matrix(cls, matrix: Floats) -> "Poses":
        """One pose. Any shear is lost."""
        scale = np.linalg.norm(matrix[:3, :3], axis=0) * (-1 if np.linalg.det(matrix[:3, :3]) < 0 else 1, 1, 1)
        left, _, right = np.linalg.svd(matrix[:3, :3] / scale)
        return cls(matrix[None, :3, 3], (left @ right)[None], scale[None])

    def __getitem__(self, chosen: Ints) -> "Poses":
        return Poses(self.positions[chosen], self.rotations[chosen], self.scales[chosen])

    def matrices(self) -> Floats:
        matrices = np.tile(np.eye(4), (len(self.positions), 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = self.rotations * self.scales[:, None], self.positions
        return matrices

    def y_up(self) -> "Poses":
        return Poses(self.positions @ Y_UP.T, Y_UP @ self.rotations @ Y_UP.T, self.scales[:, [0, 2, 1]])

    def quaternions(self) -> Floats:
        """x, y, z and w, which is never negative."""
        turned = self.rotations
        trace = np.trace(turned, axis1=1, axis2=2)
        # Four times the product of each pair of components: any row is in proportion to the quaternion.
        products = np.empty((len(turned), 4, 4))
        products[:, :3, :3] = turned + turned.transpose(0, 2, 1) + (1 - trace)[:, None, None] * np.eye(3)
        products[:, :3, 3] = products[:, 3, :3] = (turned - turned.transpose(0, 2, 1))[:, [2, 0, 1], [1, 2, 0]]
        products[:, 3, 3] = 1 + trace
        rows = products[np.arange(len(turned)), np.diagonal(products, axis1=1, axis2=2).argmax(axis=1)]
        return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True) * np.where(rows[:, 3:] < 0, -1, 1))

    def eulers(self) -> Floats:
        """Degrees about X, then Y, then Z."""
        turned = self.rotations
        level = np.hypot(turned[:, 0, 0], turned[:, 1, 0])
        z = np.where(level > 1e-9, np.arctan2(turned[:, 1, 0], turned[:, 0, 0]), 0.0)
        # The Y axis after undoing the turn about Z, which stays true where that turn is arbitrary.
        middle = np.cos(z)[:, None] * turned[:, 1] - np.sin(z)[:, None] * turned[:, 0]
        x, y = np.arctan2(-middle[:, 2], middle[:, 1]), np.arctan2(-turned[:, 2, 0], level)
        return np.degrees(np.column_stack([x, y, z]))
