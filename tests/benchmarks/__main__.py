"""Runs the named sections, or all. Exits 1 if a target is missed."""

import sys

from .detail import detail
from .editing import editing
from .exporting import exporting
from .importing import importing
from .in_blender import blender, panels
from .landscapes import landscape
from .learning import learning
from .measuring import missed
from .sampling import comparison, launch, outlines, scale
from .strategies import strategies
from .towns import towns

SECTIONS = (
    comparison,
    scale,
    outlines,
    strategies,
    launch,
    blender,
    panels,
    towns,
    editing,
    landscape,
    detail,
    importing,
    exporting,
    learning,
)

if __name__ == "__main__":
    sections = {section.__name__: section for section in SECTIONS}
    if unknown := set(sys.argv[1:]) - set(sections):
        sys.exit(f"no section {', '.join(unknown)}; there are {', '.join(sections)}")
    for name in sys.argv[1:] or sections:
        print(f"\n## {name}")
        sections[name]()
    sys.exit(f"missed: {'; '.join(missed)}" if missed else 0)
