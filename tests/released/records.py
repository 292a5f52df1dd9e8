"""Records are JSON with one entry to a line, so that a change reads well in a diff."""

import json


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def write(entries, path):
    lines = (json.dumps({name: entry}, ensure_ascii=False)[1:-1] for name, entry in entries.items())
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
