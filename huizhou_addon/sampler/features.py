"""Choose every house's features: an exact draw from the style, then MCMC against the conflicts."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..arrays import Flags, Ints
from ..runs import Run, portion
from ..site.families import find_families
from ..site.features import FEATURES, SIDES
from ..site.model import House, Key, Site
from ..site.neighbours import TOUCHING_M, Adjacency, adjacency
from ..site.outlines import area_of, door_edge_of, has_sides, side_of_edge
from ..site.plan import Plan
from ..site.rules import Outcome, name_breaks
from ..style.choice import network_of
from ..style.gables import gable_factor
from ..style.inference import Factor, evidence, network_factors, sample
from ..style.network import FOOTPRINT, VALUES, Network, footprint_classes
from ..style.sizes import size_factors
from .feature_chains import NAMES, FeatureProblem, run_chains
from .gables import Gables
from .launcher import Launcher
from .settings import FEATURE_MOVES, checked_feature_move
from .surroundings import NO_EDGE, Doors, Surroundings

FREE = -1
CHAINS = (1, 4, 16)  # attempt by attempt, while conflicts remain
PRICES = np.geomspace(2.0, 80.0, 24)  # of one conflict, in nats, sweep by sweep
START_CONFLICT_ODDS = 1e-9
HOST = NAMES.index("host")
DOOR_SIDE = NAMES.index("door_side")
CONFLICT_RULES = {
    "door_side": "with a blocked door",
    "window_side": "with blocked windows",
    "matou_level": "where the lower neighbour has more Matou levels",
    "gable": "with a roof that overhangs a neighbour",
    "host": "in a family of mixed hosts",
}


def _held_values(houses: Sequence[House], *, only_pinned: bool) -> Ints:
    """(house, variable): the places in VALUES of what sampling must keep, or FREE."""
    held = np.full((len(houses), len(NAMES)), FREE)
    for row, house in enumerate(houses):
        for name, value in house.features.items():
            if name in house.pinned or not only_pinned:
                held[row, NAMES.index(name)] = VALUES[name].index(value)
    held[:, NAMES.index(FOOTPRINT)] = footprint_classes(np.array([area_of(house) for house in houses]))
    return held


def _pinned_edge(house: House) -> int | None:
    """A pinned side holds the edge that it has. With none, it leaves the choice among the walls that look that way."""
    if "door_side" not in house.pinned:
        return house.door_edge if "door_edge" in house.pinned else None
    has_choice = not has_sides(house) and house.door_edge is None
    if has_choice and side_of_edge(house, door_edge_of(house)) == house.features["door_side"]:
        return None
    return door_edge_of(house)


def _doors(houses: Sequence[House], *, keep_existing: bool) -> Doors:
    doors = Doors(np.full(len(houses), NO_EDGE), np.zeros(len(houses), int), np.zeros(len(houses), bool))
    for row, house in enumerate(houses):
        pinned = None if house.outline is None else _pinned_edge(house)
        edge = house.door_edge if pinned is None and keep_existing else pinned
        if edge is not None:
            side = house.features["door_side"] if "door_side" in house.pinned else side_of_edge(house, edge)
            doors.edges[row], doors.sides[row], doors.is_pinned[row] = edge, SIDES.index(str(side)), pinned is not None
    return doors


def _dressed(house: House, family: Key, values: list[int], edges: Ints) -> House:
    features = {name: VALUES[name][values[i]] for i, name in enumerate(FEATURES)}
    edge = None if has_sides(house) or edges[values[DOOR_SIDE]] == NO_EDGE else int(edges[values[DOOR_SIDE]])
    return replace(house, family=family, features=features, door_edge=edge)


def _members(families: Sequence[Key]) -> list[list[int]]:
    members: dict[Key, list[int]] = {}
    for house, family in enumerate(families):
        members.setdefault(family, []).append(house)
    return list(members.values())


def _style_factors(network: Network, families: list[list[int]], count: int) -> list[Factor]:
    """A family's host is one choice. Counted once for each house, the commonest host would take over."""
    share = np.ones(count)
    for family in families:
        share[family] = 1 / len(family)
    return [
        Factor(f.scope, f.table ** share.reshape(-1, *[1] * len(f.scope))) if f.scope[-1] == "host" else f
        for f in network_factors(network)
    ]


def _exact_start(problem: FeatureProblem, own: list[Factor], held: Ints, seed: int) -> Ints:
    """A draw that is exact for each house alone. A family takes the host drawn for its first house."""
    factors = own + [Factor(f.scope, START_CONFLICT_ODDS**f.table) for f in problem.conflicts]
    factors += [evidence(name, held[:, i]) for i, name in enumerate(NAMES) if not problem.free[:, i].all()]
    heads = np.arange(len(held))
    for family in problem.families:
        if problem.free[family[0], HOST]:
            heads[family] = family[0]
    return np.column_stack(list(sample(factors, len(held), np.random.default_rng(seed), heads).values()))


def _solve(
    site: Site,
    table: Adjacency,
    around: Surroundings,
    gables: Gables,
    held: Ints,
    seed: int,
    launcher: Launcher,
    move: str,
    odds: Sequence[Factor],
) -> Run[tuple[list[Key], Ints, Flags]]:
    places = held[:, HOST].tolist()
    hosts = [None if host == FREE else VALUES["host"][host] for host in places]
    labels = find_families(site.houses, table, hosts)
    families, held = _members(labels), held.copy()
    for family in families:
        # Where a family's held hosts differ, the rest follow the one of highest standing.
        if (host := max(places[member] for member in family)) != FREE:
            held[family, HOST] = np.where(held[family, HOST] == FREE, host, held[family, HOST])
    touching = table.distance <= TOUCHING_M
    network, preferences = network_of(site), around.preferences() + size_factors(site.houses) + list(odds)
    preferences.append(gable_factor(network, site.houses, held[:, NAMES.index("gable")], gables.appeal))
    problem = FeatureProblem(
        style=_style_factors(network, families, len(held)) + preferences,
        conflicts=[*around.conflicts(), gables.conflicts],
        touching=np.stack([table.house[touching], table.neighbour[touching]]),
        families=families,
        free=held == FREE,
    )
    values = _exact_start(problem, network_factors(network) + preferences, held, seed)
    for attempt, chains in enumerate(CHAINS):
        run = run_chains(
            problem, values, PRICES, chains, seed * len(CHAINS) + attempt, launcher, stepwise=move == "increment"
        )
        values, in_conflict = yield from portion(run, 1 - 0.3**attempt, 1 - 0.3 ** (attempt + 1))
        if not (in_conflict & problem.free).any():
            break
    return labels, values, in_conflict


def choose_features(
    site: Site,
    seed: int,
    launcher: Launcher,
    *,
    keep_existing: bool = False,
    move: str = FEATURE_MOVES[0],
    odds: Sequence[Factor] = (),
    through_neighbours: bool | None = None,
) -> Run[Outcome]:
    """Sample all that is not pinned; or, keeping what exists, only what is missing or has come into conflict.

    `odds` multiply those of the style.
    """
    site.require_houses()
    checked_feature_move(move)
    plan = Plan.of(site, through_neighbours=through_neighbours)
    table = adjacency(plan)
    doors = _doors(site.houses, keep_existing=keep_existing)
    around = Surroundings.of(plan, table, doors)
    gables = Gables.of(site, plan, table)
    pinned = _held_values(site.houses, only_pinned=True)
    held = _held_values(site.houses, only_pinned=False) if keep_existing else pinned
    pinned[doors.is_pinned, DOOR_SIDE] = doors.sides[doors.is_pinned]
    held[doors.edges != NO_EDGE, DOOR_SIDE] = doors.sides[doors.edges != NO_EDGE]
    families, values, in_conflict = yield from _solve(site, table, around, gables, held, seed, launcher, move, odds)
    if (in_conflict & (held != pinned)).any():
        held = np.where(in_conflict, pinned, values)
        families, values, in_conflict = yield from portion(
            _solve(site, table, around, gables, held, seed, launcher, move, odds), 1, 1
        )

    houses = tuple(map(_dressed, site.houses, families, values.tolist(), around.edges))
    broken = {rule: in_conflict[:, NAMES.index(name)] for name, rule in CONFLICT_RULES.items()}
    return Outcome(replace(site, houses=houses), name_breaks(site, broken))
