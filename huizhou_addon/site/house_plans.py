"""The five house plans, as the run of blocks and sky wells from the front to the back."""

from dataclasses import dataclass

WELL = 0.0


@dataclass(frozen=True)
class HousePlan:
    sequence: tuple[float, ...]  # a block's share of the roofed depth, or WELL
    least_depth: float
    usual_depths: tuple[float, float]
    fallback: str


PLANS = {
    "block": HousePlan((1.0,), 0.0, (0.0, 8.5), "block"),
    "ao": HousePlan((WELL, 1.0), 6.0, (7.0, 12.5), "block"),  # 凹
    "hui": HousePlan((0.42, WELL, 0.58), 9.5, (11.5, 20.0), "ao"),  # 回
    "h": HousePlan((WELL, 1.0, WELL), 9.5, (11.5, 17.0), "ao"),
    "ri": HousePlan((0.28, WELL, 0.38, WELL, 0.34), 15.0, (17.0, float("inf")), "hui"),  # 日
}


def fitting_plan(name: str, depth: float) -> str:
    while depth < PLANS[name].least_depth:
        name = PLANS[name].fallback
    return name


def usual_well_depth(depth: float) -> float:
    return min(max(0.17 * depth, 1.2), 2.5)
