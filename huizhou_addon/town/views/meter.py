"""A light meter: a few hundred paths of light through what stands near the camera."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats

# From origins and unit directions: how far each ray goes (infinity for a miss), and the normal and albedo there.
Cast = Callable[[Floats, Floats], tuple[Floats, Floats, Floats]]
ZONES = (6, 4)  # across the picture, and up it
RAYS_ACROSS_ZONE = 6
BOUNCES = 4
LIFT_M = 0.01
LAND_ALBEDO, WALL_ALBEDO = 0.12, 0.55
TONE_WEIGHT = 0.35  # 0 would meter the light that falls, and 1 would make timber as bright as lime
OPEN_SHARE = 0.62  # of the light on open ground: a view with this much needs no more exposure
DARKEST_ZONE = 0.01  # likewise
DEEP_SHADE = 3.5  # times less light. Past this only half the stops are made up, so that a room stays a room
MOST_EXPOSURE = 10.0  # Cycles' film takes no more


@dataclass(frozen=True)
class Lamp:
    """A sun, or with a `place` a small flat lamp. `strength` is its irradiance: for a lamp, a metre in front."""

    shines: Floats  # the way that its light goes
    strength: float
    place: Floats | None = None


@dataclass(frozen=True)
class Lighting:
    sky: float  # its radiance
    lamps: tuple[Lamp, ...]

    @property
    def in_the_open(self) -> float:
        """The radiance of white, level ground."""
        suns = (lamp.strength * max(-lamp.shines[2], 0.0) for lamp in self.lamps if lamp.place is None)
        return float(self.sky + sum(suns) / math.pi)


def film_points() -> Floats:
    """Where the meter's rays cross the picture, from 0 to 1 each way, zone after zone."""
    within = (np.indices((RAYS_ACROSS_ZONE, RAYS_ACROSS_ZONE)).reshape(2, -1).T + 0.5) / RAYS_ACROSS_ZONE
    return np.asarray(((np.indices(ZONES).reshape(2, -1).T[:, None] + within) / ZONES).reshape(-1, 2))


def _direct(cast: Cast, lamp: Lamp, points: Floats, normals: Floats) -> Floats:
    """The radiance that it gives to a white surface."""
    if lamp.place is None:
        ways, ranges, strengths = np.tile(-lamp.shines, (len(points), 1)), np.full(len(points), np.inf), 1.0
    else:
        ranges = np.linalg.norm(lamp.place - points, axis=1)
        ways = (lamp.place - points) / ranges[:, None]
        strengths = (-ways @ lamp.shines).clip(0) / (ranges**2 + 1)
    light = lamp.strength * strengths * (ways * normals).sum(axis=1).clip(0) / math.pi
    facing = np.flatnonzero(light)
    light[facing] *= cast(points[facing], ways[facing])[0] >= ranges[facing]
    return np.asarray(light)


def _radiances(cast: Cast, lighting: Lighting, eye: Floats, ways: Floats) -> Floats:
    """Along each ray, as if all that the camera sees were nearly white. The distance counts as well lit."""
    chance, found = np.random.default_rng(0), np.zeros(len(ways))
    paths, points, weights = np.arange(len(ways)), np.tile(eye, (len(ways), 1)), np.ones(len(ways))
    for bounce in range(BOUNCES + 1):
        ranges, normals, albedos = cast(points, ways)
        hits = np.isfinite(ranges)
        beyond = np.where(ways[:, 2] > 0, lighting.sky, LAND_ALBEDO * lighting.in_the_open)
        found[paths] += ~hits * weights * (beyond if bounce else lighting.in_the_open)
        if bounce == BOUNCES:
            break
        paths, ways, normals = paths[hits], ways[hits], normals[hits]
        normals = normals * -np.sign((normals * ways).sum(axis=1, keepdims=True))
        points = points[hits] + ways * ranges[hits, None] + LIFT_M * normals
        weights = weights[hits] * (albedos[hits] if bounce else (albedos[hits] / WALL_ALBEDO) ** TONE_WEIGHT)
        for lamp in lighting.lamps:
            found[paths] += weights * _direct(cast, lamp, points, normals)
        scatter = chance.normal(size=normals.shape)
        ways = normals + scatter / np.linalg.norm(scatter, axis=1, keepdims=True)
        ways /= np.linalg.norm(ways, axis=1, keepdims=True) + 1e-9
    return found


def exposure(cast: Cast, lighting: Lighting, eye: Floats, ways: Floats, adaptation: float) -> float:
    """Against that of a view in the open, so that dusk stays dusk. `ways` pass through the `film_points`.

    With an `adaptation` of 1 a view with half the light gets twice the exposure.
    """
    zones = _radiances(cast, lighting, eye, ways).reshape(math.prod(ZONES), -1).mean(axis=1) / lighting.in_the_open
    share = math.exp(np.log(zones.clip(DARKEST_ZONE)).mean())
    lack = max(OPEN_SHARE / share, 1.0)
    lack = min(lack, math.sqrt(lack * DEEP_SHADE))
    return round(min(math.pow(lack, adaptation), MOST_EXPOSURE), 2)
