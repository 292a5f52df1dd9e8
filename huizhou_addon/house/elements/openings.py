"""Fit edited doors and windows into their walls. A door comes first, and a window that nobody edited gives way."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from ...geometry.builder import Span
from ...site.element_edits import HOUSE_FIELDS, Edit
from ..facades import OVER_BASE_M
from ..openings import (
    BACK_DOOR_LOWER_M,
    BACK_DOOR_M,
    BETWEEN_OPENINGS_M,
    CORNER_M,
    CORNICE_M,
    DRESSING_SPILL_M,
    EYEBROW_M,
    GROUND_SILL_M,
    HOOD_M,
    LEAST_UPRIGHT_M,
    LINTEL_RATIO,
    SILL_M,
    claim,
    head_of,
    highest_sill,
)
from ..outlines.faces import Face
from ..scheme import LAP_M, Opening, Stoop
from .fitting import Fitted, Fitting, prism_on
from .room import AT_TOP, BY_OPENING, NO_ROOM, Obstacle, nearest_free
from .sides import Side

FURTHEST_NUDGE_M = 1.2  # a window that must go further to give way is left out
HOOD_TIPS_M = 0.15  # they sweep up past the wall that a hood takes
STEPPED_FLOOR_M = 0.2  # a door to a lower floor needs no steps
TOO_WIDE = "its width is bound by its height, and by its wall"
LEAST_DOOR_M = HOUSE_FIELDS["door"]["width"].clamped(0.0), HOUSE_FIELDS["door"]["height"].clamped(0.0)


class Seat(NamedTuple):
    face: Face
    opening: Opening
    cause: str = ""


Seats = dict[str, Seat]  # by key


def _between_corners(face: Face, half: float) -> Span:
    margin, (left, right) = face.unit.parameters.wall_thickness + CORNER_M + half, face.wall.ends
    return left.cut + margin, face.wall.length - right.cut - margin


def _claims_on(
    face: Face, seats: Seats, gap: float = BETWEEN_OPENINGS_M, tips: float = HOOD_TIPS_M
) -> Iterator[Obstacle]:
    for opening in (seat.opening for seat in seats.values() if seat.face is face):
        left, right, bottom, top = claim(opening)
        top += tips * (opening.kind == "door" and top > head_of(opening))
        yield Obstacle((left - gap, right + gap), (bottom - gap, top + gap), BY_OPENING[opening.kind])


def _window(fitting: Fitting, face: Face, x: float, own: Opening | None, edit: Edit, seats: Seats) -> Seat | None:
    p, around = face.unit.parameters, fitting.surrounds(face)
    own = own or Opening("window", x, p.platform_height + GROUND_SILL_M, p.window_width, p.window_height)
    sill, width, height = (float(edit.get(name, getattr(own, name))) for name in ("sill", "width", "height"))
    half, above = width / 2 + EYEBROW_M[0], height + EYEBROW_M[1]
    obstacles = [each.for_body(half, SILL_M, above) for each in (*around.outside, *_claims_on(face, seats))]
    obstacles += [each.for_body(width / 2, 0.0, height) for each in around.inside]
    sills = (p.wall_base_height + OVER_BASE_M, highest_sill(face.wall, height))
    if (place := nearest_free(x, sill, _between_corners(face, half), sills, obstacles)) is None:
        return None
    window = Opening("window", place.x, place.z, width, height, dressing=(2 * half, place.z + above))
    return Seat(face, replace(window, grille=str(edit["kind"]) if "kind" in edit else None), place.cause)


def _sized_door(face: Face, own: Opening, edit: Edit) -> tuple[Opening, str]:
    """As near to its edit as the wall's height and length allow."""
    floor, (start, end) = face.unit.parameters.platform_height, _between_corners(face, own.frame)
    shape = str(edit.get("kind", own.shape))
    wanted = float(edit.get("height", own.height))
    height = min(wanted, face.wall.shoulder - floor - own.frame * LINTEL_RATIO - CORNICE_M)
    usual = face.unit.parameters.door_width if own.shape == "round" else own.width
    asked = height if shape == "round" else float(edit.get("width", usual))
    width = min(asked, end - start, height - LEAST_UPRIGHT_M * (shape != "round"))
    is_narrowed = abs(width - float(edit.get("width", asked if shape == "round" else width))) > LAP_M
    cause = AT_TOP if height < wanted - LAP_M else TOO_WIDE * is_narrowed
    return replace(own, sill=floor, width=width, height=width if shape == "round" else height, shape=shape), cause


def _door(fitting: Fitting, face: Face, x: float, own: Opening | None, edit: Edit, seats: Seats) -> Seat | None:
    p, around = face.unit.parameters, fitting.surrounds(face)
    own = own or Opening(
        "door", x, 0.0, BACK_DOOR_M[0], p.door_height - BACK_DOOR_LOWER_M, BACK_DOOR_M[1], is_plain=True
    )
    door, cause = _sized_door(face, own, edit)
    if door.width < min(LEAST_DOOR_M[0], own.width) - LAP_M or door.height < min(LEAST_DOOR_M[1], own.height) - LAP_M:
        return None
    framed, head, (start, end) = door.width + 2 * door.frame, head_of(door), _between_corners(face, -DRESSING_SPILL_M)
    dressed = max(min(own.dressing[0] + door.width - own.width, end - start), framed) if not own.is_plain else framed
    outside = [*around.outside, *_claims_on(face, seats)]
    obstacles = [each.for_body(dressed / 2, 0.0, head - door.sill) for each in outside]
    obstacles += [each.for_body(framed / 2, 0.0, door.height) for each in around.inside]
    place = nearest_free(x, door.sill, (start + dressed / 2, end - dressed / 2), (door.sill, door.sill), obstacles)
    if place is None:
        return None
    left, right = place.x - dressed / 2, place.x + dressed / 2
    tops = [head + HOOD_M[p.gatehouse] * (not own.is_plain), face.wall.headroom(left, right) - CORNICE_M]
    tops += [
        each.z[0] for each in outside if each.x[0] < right - LAP_M and each.x[1] > left + LAP_M and each.z[1] > head
    ]
    return Seat(face, replace(door, centre=place.x, dressing=(dressed, max(min(tops), head))), place.cause or cause)


_FITTERS: dict[str, Callable[[Fitting, Face, float, Opening | None, Edit, Seats], Seat | None]] = {
    "door": _door,
    "window": _window,
}


def _gap(side: Side, seat: Seat, along: float, sill: float) -> float:
    return round(math.dist((side.along_of(seat.face, seat.opening.centre), seat.opening.sill), (along, sill)), 6)


def _seated(fitting: Fitting, side: Side, sort: str, own: Seat | None, edit: Edit, seats: Seats) -> Seat | None:
    """On whichever of the side's walls brings it nearest to where it is wanted."""
    along = float(edit.get("along", side.along_of(own.face, own.opening.centre) if own else 0.0))
    sill = float(edit.get("sill", own.opening.sill if own else 0.0))
    opening, fit = own.opening if own else None, _FITTERS[sort]
    found = (fit(fitting, face, side.place_on(face, along), opening, edit, seats) for face in side.faces)
    return min(filter(None, found), key=lambda seat: _gap(side, seat, along, sill), default=None)


def _is_clear(seat: Seat, seats: Seats) -> bool:
    left, right, bottom, top = claim(seat.opening)
    near = _claims_on(seat.face, seats, BETWEEN_OPENINGS_M - LAP_M, 0.0)
    return not any(
        each.for_body((right - left) / 2, 0.0, top - bottom).holds(seat.opening.centre, bottom) for each in near
    )


def _giving_way(fitting: Fitting, side: Side, own: Seat, seats: Seats) -> Seat | None:
    if _is_clear(own, seats):
        return own
    moved = _seated(fitting, side, own.opening.kind, own, {}, seats)
    along = side.along_of(own.face, own.opening.centre)
    return moved if moved and _gap(side, moved, along, own.opening.sill) <= FURTHEST_NUDGE_M else None


def generated(side: Side) -> Seats:
    seats = Seats()
    for sort in ("shop", "door", "window"):
        own = (Seat(face, each) for face in side.faces for each in face.wall.openings if each.kind == sort)
        seats |= {f"{side.name}.{sort}{number}": seat for number, seat in enumerate(own, 1)}
    return seats


def _edited(fitting: Fitting, side: Side, sort: str, key: str, own: Seat | None, seats: Seats) -> Seat | None:
    """One that finds no room stays as the house made it, if it can."""
    edit = fitting.edits[key]
    if own and sort == "window" and edit.keys() == {"kind"} and _is_clear(own, seats):
        return Seat(own.face, replace(own.opening, grille=str(edit["kind"])))
    seat = _seated(fitting, side, sort, own, edit, seats)
    fitting.note(key, seat.cause if seat else NO_ROOM)
    return seat or (own and _giving_way(fitting, side, own, seats))


def _fitted_seats(fitting: Fitting, side: Side, before: Seats) -> Seats:
    seats = {key: seat for key, seat in before.items() if seat.opening.kind != "window" and key not in fitting.edits}
    for sort, place in (("door", ()), ("window", ("along", "sill"))):
        own = [key for key, seat in before.items() if seat.opening.kind == sort and key in fitting.edits]
        for key in dict.fromkeys([*own, *fitting.standing_alone(f"{side.name}.{sort}", *place)]):
            if not fitting.drops(key) and (seat := _edited(fitting, side, sort, key, before.get(key), seats)):
                seats[key] = seat
    unedited = {key: seat for key, seat in before.items() if key not in seats and key not in fitting.edits}
    staying = {key: seat for key, seat in unedited.items() if _is_clear(seat, seats)}
    seats |= staying
    for key in (key for key in unedited if key not in staying):
        if seat := _giving_way(fitting, side, unedited[key], seats):
            seats[key] = seat
    return {key: seats[key] for key in (*before, *seats) if key in seats}


def _take_stoop(seat: Seat) -> bool:
    """Whether it had one."""
    unit, foot = seat.face.unit, seat.face.wall.point(seat.opening.centre)
    count, unit.stoops = len(unit.stoops), [stoop for stoop in unit.stoops if math.dist(stoop[:2], foot) > LAP_M]
    return len(unit.stoops) < count


def _move_stoops(before: Seats, after: Seats) -> None:
    doors = [key for key, seat in (before | after).items() if seat.opening.kind == "door"]
    changed = [key for key in doors if before.get(key) != after.get(key)]
    had_one = {key: _take_stoop(before[key]) for key in changed if key in before}
    for key in (key for key in changed if key in after):
        (face, door, _), p = after[key], after[key].face.unit.parameters
        if p.step_number and had_one.get(key, door.sill > STEPPED_FLOOR_M):
            face.unit.stoops.append(
                Stoop(*face.wall.point(door.centre), face.wall.angle, 0.0, door.sill, p.step_number)
            )


def _as_fitted(side: Side, seat: Seat) -> Fitted:
    face, opening, _ = seat
    is_window, half = opening.kind == "window", opening.width / 2 + opening.frame
    values: dict[str, float | str] = {
        "kind": opening.grille or face.unit.parameters.window_grille if is_window else opening.shape,
        "along": side.along_of(face, opening.centre),
        **({"sill": opening.sill} if is_window else {}),
        "width": opening.width,
        "height": opening.height,
    }
    bounds = prism_on(face, (opening.centre - half, opening.centre + half), (opening.sill, head_of(opening)))
    return Fitted(values, [bounds], face)


def fit_openings(fitting: Fitting, side: Side) -> tuple[Seats, Seats]:
    """Returns them as the house made them, and as they now are."""
    before = after = generated(side)
    if any(key.startswith((f"{side.name}.door", f"{side.name}.window")) for key in fitting.edits):
        after = _fitted_seats(fitting, side, before)
        _move_stoops(before, after)
        for face in side.faces:
            face.wall.openings = [seat.opening for seat in after.values() if seat.face is face]
    fitting.elements |= {key: _as_fitted(side, seat) for key, seat in after.items() if seat.opening.kind != "shop"}
    return before, after
