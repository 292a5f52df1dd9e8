"""Town files: read, verify and write. Only a valid town becomes a site."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path

from ...errors import InputError
from ...runs import Run
from ...sampler.launcher import Launcher
from ...site.model import Key, Site, naming
from ...town.faults import Fault, town_faults
from ...town.fill import fill_town
from ...town.flat_site import site_of
from ...town.hierarchy import Town, town_of
from ...town.mending import Mended, refilled
from ...town.productions import Productions, TownSettings, checked_style, town_styles
from ..common.drafts import replacing
from ..common.files import read_bytes
from ..common.markup import Element, decoded, local_name, parse, parse_dtd
from .towns import document
from .towns.appendix_reader import appendix_town
from .towns.appendix_writer import appendix_document
from .towns.border import border_document, border_town
from .towns.dtd_limits import AGAINST_DTD, Judge, against, limited
from .towns.notes import Faults, check_version, note_of
from .towns.three_way_merge import merged

APPENDIX, BORDER = "appendix", "border"
FORMS = (APPENDIX, BORDER)
PAPER_STYLE = "jiangnan"  # of a file that names none
SUFFIX = ".xml"


@dataclass(frozen=True)
class Source:
    """A town's document as it came, which a scene keeps so that it can give back all that it does not change."""

    text: str
    form: str


@dataclass(frozen=True)
class Verdict:
    town: Town | None  # none if it could not be read whole
    faults: list[Fault]
    source: Source

    def site(self) -> Site:
        if self.faults or self.town is None:
            if len(self.faults) > 1:
                raise InputError(f"the town is not valid: {self.faults[0]} (and {len(self.faults) - 1} more)")
            raise InputError(f"the town is not valid: {self.faults[0]}")
        return site_of(self.town)


def read_text(path: Path) -> str:
    with naming(str(path)):
        return decoded(read_bytes(path))


def form_of(root: Element) -> str:
    name = local_name(root)
    if name not in ("City", "Block"):
        raise InputError(f"its root element is {name!r}; a town's is CITY:City, City or Block")
    return BORDER if root.prefix is None and document.child(root, "CityModel") is None else APPENDIX


def verify(text: str, dtd: str | None = None, style: str | None = None) -> Verdict:
    """A user's `dtd` takes the place of the style's. The format's own always holds, since the reader needs it."""
    root, faults = parse(text), Faults()
    form, note = form_of(root), note_of(root)
    check_version(note)
    named = style or note.get("style")
    named = None if named is None else checked_style(named)
    grammars = [document.style_dtd(named if dtd is None else None)] if form == APPENDIX else []
    for grammar in (*grammars, *([] if dtd is None else [dtd])):
        with naming("DTD"):
            compiled = parse_dtd(grammar)
        faults += document.dtd_faults(root, compiled)
    town = None
    if not faults:
        with faults.about(root):
            town = (appendix_town if form == APPENDIX else border_town)(root, named or PAPER_STYLE, faults)
            faults += town_faults(town)
            if not faults and not town.patches:
                raise InputError("the site has no houses")
    return Verdict(town, sorted(set(faults)), Source(text, form))


def verify_file(path: Path, dtd: Path | None = None, style: str | None = None) -> Verdict:
    text, grammar = read_text(path), None if dtd is None else read_text(dtd)
    with naming(str(path)):
        return verify(text, grammar, style)


def _dtd_judge(dtd: str) -> Judge:
    """It writes a town in the form that the DTD is for."""
    compiled = parse_dtd(dtd)
    write = appendix_document if any(element.prefix for element in compiled.iterelements()) else border_document
    return lambda town: list(document.dtd_faults(write(town), compiled))


def rules_within(style: str, dtd: str | None) -> Productions:
    """A style's productions, as far as a user's DTD allows them."""
    with naming("DTD"):
        return town_styles()[style] if dtd is None else limited(style, _dtd_judge(dtd))


def fill_within(
    site: Site,
    seed: int,
    launcher: Launcher,
    settings: TownSettings,
    dtd: str | None,
    only: Collection[Key] | None = None,
) -> Run[Mended]:
    """A fill that chooses only what a user's DTD allows. Houses that break it all the same are reported.

    With `only`, it replaces just those houses.
    """
    rules = rules_within(settings.town_style, dtd)
    run = (
        fill_town(site, seed, launcher, settings, rules)
        if only is None
        else refilled(site, only, seed, launcher, rules)
    )
    outcome = yield from run
    keys = () if dtd is None else against(town_of(outcome.site), _dtd_judge(dtd))
    return replace(outcome, breaks={**outcome.breaks, **({AGAINST_DTD: keys} if keys else {})})


def document_of(site: Site, form: str = APPENDIX) -> Element:
    return (appendix_document if form == APPENDIX else border_document)(town_of(site))


def revised(source: str, before: str, site: Site) -> Element:
    """The source document, with whatever has changed in the site since it was written as `before`."""
    root = parse(source)
    return merged(root, parse(before), document_of(site, form_of(root)))


def write_document(root: Element, path: Path, encoding: str = document.ENCODINGS[0]) -> None:
    with replacing(path) as draft:
        draft.write_bytes(document.encoded(root, encoding))
