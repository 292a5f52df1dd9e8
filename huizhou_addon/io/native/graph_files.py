"""Archway graphs as JSON files."""

import json
from pathlib import Path

from ...errors import InputError
from ...pailou.graph import Graph, graph_from_json, graph_to_json
from ...site.model import naming
from ..common.drafts import replacing
from ..common.files import read_json


def read_graph(path: Path) -> Graph:
    with naming(str(path)):
        return graph_from_json(read_json(path))


def write_graph(graph: Graph, path: Path) -> None:
    """One component to a line."""
    if path.suffix.lower() != ".json":
        raise InputError(f"{path}: the name must end in .json")
    document = graph_to_json(graph)
    lines = ",\n".join(json.dumps(component, ensure_ascii=False) for component in document.pop("components"))
    with replacing(path) as draft:
        draft.write_bytes(
            f'{json.dumps(document)[:-1]}, "components": [\n{lines}\n]}}\n'.encode(errors="backslashreplace")
        )
