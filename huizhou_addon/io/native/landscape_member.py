"""Whose a site file's member `landscape` is. Before format 3, the name was free for the user's own."""

from collections.abc import Mapping
from typing import Any

from ...errors import InputError
from .landscape_records import LANDSCAPE, NAMES, landscape_from
from .site_words import FORMAT_KEY, is_before_landscapes, respelled_record

ASIDE = "huizhou_own_landscape"  # where the user's own goes, if it would be taken for ours


def _looks_like_ours(member: Any) -> bool:
    return isinstance(member, dict) and not respelled_record(member).keys().isdisjoint(NAMES)


def why_not_taken(document: Mapping[str, Any]) -> str:
    """Of a member that looks like ours and is left to the user. In format 3 a fault in it refuses the file."""
    if not _looks_like_ours(document.get(LANDSCAPE)):
        return ""
    if FORMAT_KEY in document:
        return f"its {FORMAT_KEY} is below 3" * is_before_landscapes(document)
    try:
        landscape_from(respelled_record(document[LANDSCAPE]))
    except InputError as error:
        return str(error)
    return ""


def parted(document: Mapping[str, Any]) -> tuple[Any, dict[str, Any]]:
    """Our record, if there is one, and the other members under the names that the user gave them."""
    members = dict(document)
    is_ours = _looks_like_ours(members.get(LANDSCAPE)) and not why_not_taken(document)
    record = respelled_record(members.pop(LANDSCAPE)) if is_ours else None
    if ASIDE in members and LANDSCAPE not in members:
        members[LANDSCAPE] = members.pop(ASIDE)
    return record, members


def joined(record: Any, members: Mapping[str, Any]) -> dict[str, Any]:
    """The members of a file of format 3."""
    must_yield = record is not None or _looks_like_ours(members.get(LANDSCAPE))
    own = {ASIDE if name == LANDSCAPE and must_yield else name: value for name, value in members.items()}
    return own if record is None else {**own, LANDSCAPE: record}
