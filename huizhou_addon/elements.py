"""Single elements of a house or of a site's setting, for scripts. See docs/elements.md."""

import warnings
from typing import TypeVar

from .errors import InputError, RuleWarning
from .house.elements import changes as in_house
from .site.element_edits import Edit, about, is_added, is_setting_key
from .site.model import House, Site
from .town.setting import changes as in_setting

Owner = TypeVar("Owner", House, Site)


def elements_of(owner: House | Site) -> dict[str, Edit]:
    """The values of each element as it is built, by its key. For a Site, those of its setting."""
    if isinstance(owner, House):
        return {key: in_house.rounded(each.values) for key, each in in_house.survey(owner).elements.items()}
    return {key: in_setting.values_of(each, 0.0) for key, each in in_setting.elements_in(owner).items()}


def _with_setting_element(site: Site, key: str, values: dict[str, object]) -> tuple[Site, str]:
    if not is_setting_key(key):
        raise InputError(f"{key!r} is not an element that can stand here")
    edits, around = site.setting_edits, in_setting.surroundings_of(site, None)
    now = None if key in edits or is_added(key) else in_setting.elements_in(site).get(key)
    edit, cause = in_setting.changed_edit(key, values, now, edits, around)
    return in_setting.with_edit(site, key, edit), cause


def _reported(key: str, changed: Owner, cause: str) -> Owner:
    if cause:
        warnings.warn(about(key, cause), RuleWarning, stacklevel=3)
    return changed


def edit_element(owner: Owner, key: str, **values: object) -> Owner:
    """A new House or Site with one element changed, added or deleted. One that is held back gives a RuleWarning."""
    if isinstance(owner, House):
        return _reported(key, *in_house.with_element(owner, key, values))  # type: ignore[return-value]
    return _reported(key, *_with_setting_element(owner, key, values))


def reset_element(owner: Owner, key: str) -> Owner:
    """A new House or Site without the edit to that element."""
    if isinstance(owner, House):
        return in_house.reset(owner, key)  # type: ignore[return-value]
    return in_setting.with_edit(owner, key, None)
