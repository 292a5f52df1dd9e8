"""From NumPy's meshes to Blender's, and the kit that they instance."""
