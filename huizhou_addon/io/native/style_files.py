"""Style files: a network as JSON, with its name and where it came from."""

import json
import re
from pathlib import Path

from ...errors import InputError
from ...site.model import naming
from ...style.choice import Style, checked_network
from ..common.drafts import replacing
from ..common.files import read_json


def read_style(path: Path) -> Style:
    with naming(str(path)):
        style = read_json(path)
        checked_network(style or {})
    return {**style, "name": str(style.get("name") or path.stem), "source": str(style.get("source", ""))}


def write_style(style: Style, path: Path) -> None:
    """One row of a table to a line, so that a person can edit it."""
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: the name must end in .json")
    text = json.dumps(style, ensure_ascii=False, indent=2)
    text = re.sub(r"\[\n *([^\[\]{}]*?)\n *\]", lambda found: "[" + re.sub(r"\n *", " ", found[1]) + "]", text)
    with replacing(path) as draft:
        draft.write_bytes(f"{text}\n".encode(errors="backslashreplace"))
