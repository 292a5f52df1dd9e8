"""Names of the mesh attributes that the adapter writes, and that node groups and materials read."""

UV = "UVMap"
STAIN = "huizhou_stain"  # corner: metres below a coping, and below a sill; on flagstones, from the edge
LOOK = "huizhou_look"  # point: age, a random number for the building, and metres per Blender unit
# point: 0 under the open sky, or ROOFED + metres above the rain line; the ground's height; and 1 - metres to a corner
WEATHER, ROOFED = "huizhou_weather", 20.0
COAT = "huizhou_coat"  # point: a Coat
STAGE = "huizhou_stage"  # point: step of construction, least detail, and 1 if a cut-away hides it
PART = "huizhou_part"  # point: 0 in the mesh, or 1 + the place in the kit of the part that stands here
ROTATION = "huizhou_rotation"
SCALE = "huizhou_scale"
PAVING = "huizhou_paving"  # point: metres along and across a road or kerb
DIMMING = "huizhou_dimming"  # a property of the world: 0 by day, and nearly 1 at dusk
# Properties of the scene, each 1 in its own season. With none of them, it is summer.
SPRING, AUTUMN, WINTER = "huizhou_spring", "huizhou_autumn", "huizhou_winter"
TRODDEN = "huizhou_trodden"  # point: 1 on the ground among the houses, 0 in the fields
REST = "huizhou_rest"  # point: where it was built, in the building's own axes
BUILT = "huizhou_built"  # point: how many points its building was built with; 0 on anything else
SHIFT = "huizhou_shift"  # point: from where it stands to where it was built. Only once the two differ
