"""Write a model in the format that its name asks for."""

import itertools
from collections.abc import Callable
from pathlib import Path

from ...errors import InputError
from ...geometry.assembly import Detail
from ..common.drafts import check_writable, replacing
from .dxf import write_dxf
from .fbx import write_fbx
from .gltf import write_gltf
from .ifc import ifc_library, write_ifc
from .model import Model
from .usd import check_usd, write_usd
from .wavefront import write_obj

DETAILS = {detail.name.lower(): detail for detail in Detail}
USD = (".usd", ".usda", ".usdc", ".usdz")
TRUE_TO_PLAN = (".dxf", ".ifc")  # CAD and BIM take buildings as they were set out; the others take them aged
# Each writes into an empty folder, where it may put other files beside the model.
WRITERS: dict[str, Callable[[Model, Path], None]] = {
    ".glb": write_gltf,
    ".gltf": write_gltf,
    ".fbx": write_fbx,
    ".obj": write_obj,
    **dict.fromkeys(USD, write_usd),
    ".dxf": write_dxf,
    ".ifc": write_ifc,
}


def check_libraries(path: Path) -> None:
    check_usd(path)
    if path.suffix.lower() == ".ifc":
        ifc_library()


def _move_side_files(draft: Path, folder: Path) -> None:
    sources = sorted(file for file in draft.parent.rglob("*") if file.is_file() and file != draft)
    targets = [folder / source.relative_to(draft.parent) for source in sources]
    for target in targets:
        target.parent.mkdir(exist_ok=True)
        check_writable(target)
    for source, target in zip(sources, targets, strict=True):
        source.replace(target)


def write_model(model: Model, path: Path) -> None:
    """No old file is touched until the model and all that goes with it are whole."""
    check_libraries(path)
    with replacing(path) as draft:
        items = (item for item in model.items if item.triangle_count)
        if (first := next(items, None)) is None:
            raise InputError("there is nothing to export")
        WRITERS[path.suffix.lower()](Model(itertools.chain([first], items), model.place), draft)
        _move_side_files(draft, path.resolve().parent)
