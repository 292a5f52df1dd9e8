"""Learned models of exteriors, as JSON files."""

import json
from pathlib import Path

from ...errors import InputError
from ...exterior.model import Model
from ...exterior.stored_model import model_from_json, model_to_json, shipped_model
from ...site.model import naming
from ..common.drafts import check_writable, replacing
from ..common.files import read_json


def read_model(path: Path | None) -> Model:
    """With no path, the shipped one."""
    if path is None:
        return shipped_model()
    with naming(str(path)):
        return model_from_json(read_json(path))


def check_model_path(path: Path) -> None:
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: the name must end in .json")
    check_writable(path)


def write_model(model: Model, path: Path) -> None:
    """One attribute to a line."""
    check_model_path(path)
    document = model_to_json(model)
    lines = ",\n".join(f'"{name}": {json.dumps(node)}' for name, node in document.pop("attributes").items())
    with replacing(path) as draft:
        draft.write_text(f'{json.dumps(document)[:-1]}, "attributes": {{\n{lines}\n}}}}\n', encoding="utf-8")
