"""The built-in low-level rules. Their figures are model-authored defaults, not a survey."""

from ..site.features import MATOU
from ..site.house_plans import usual_well_depth
from ..site.model import DWELLING
from ..site.plots import LEAST_YARD_M, TOWNHOUSE
from .facades import grids
from .parameters import Parameters, Rule

RISER_M = 0.14
LARGEST_SHED_M2 = 60.0
OUTBUILDING_STOREYS_M = (2.8, 3.3)
LEAN_TO_DEPTHS_M = (4.0, 6.5)  # one slope always covers the first, and never more than the second
_WEALTH = {"poor": 0.0, "medium": 0.5, "rich": 1.0}


def _by_cost(p: Parameters, topic: str, poor: float, rich: float) -> float:
    """Mostly what the family could spend, and partly the builder's whim."""
    return poor + (rich - poor) * (0.55 * _WEALTH[p.cost] + 0.45 * p.chance(topic).random())


def _grandeur(p: Parameters) -> float:
    return 1.35 if p.template in ("hall", "yamen") else 1.0


def _is_outbuilding(p: Parameters) -> bool:
    """A shed, kitchen or cottage: one low storey, too low for a hood, a shop or a yard's wall."""
    is_humble = p.cost == "poor" or p.width * p.depth <= LARGEST_SHED_M2
    is_bare = p.gatehouse == "none" and p.frontage == "wall" and max(p.front_yard, p.back_yard) < LEAST_YARD_M
    return bool(p.template == DWELLING and p.gable != MATOU and p.floors == 1 and is_humble and is_bare)


def _roof_form(p: Parameters) -> str:
    """The shallower an outbuilding, the likelier one slope."""
    is_shallow = p.depth <= p.chance("lean-to").uniform(*LEAN_TO_DEPTHS_M)
    return "one_slope" if is_shallow and _is_outbuilding(p) else "two_slopes"


def _ground_storey(p: Parameters) -> float:
    if _is_outbuilding(p):
        return _by_cost(p, "storey", *OUTBUILDING_STOREYS_M)
    low, high = (3.4, 3.8) if p.template == TOWNHOUSE else (3.7, 4.5)
    return float(_by_cost(p, "storey", low, high) + 0.3 * (p.floors == 1))


def _window_width(p: Parameters) -> float:
    return _by_cost(p, "window", *((0.75, 1.0) if p.template == TOWNHOUSE else (0.38, 0.6)))


def _either(p: Parameters, topic: str, *choices: str) -> str:
    return p.chance(topic).choice(choices)


def _gatehouse_width(p: Parameters) -> float:
    return p.door_width + (1.5 + 0.5 * p.floors if p.gatehouse == "full" else 1.4)


# fmt: off
RULES = (
    Rule("age", "", lambda p: _by_cost(p, "age", 1.0, 0.36) + p.chance("upkeep").uniform(-0.15, 0.1), (0, 1),
         "From fresh lime wash to streaks, damp and bare brick", unit=""),
    Rule("platform_height", "platform", lambda p: RISER_M * (p.step_number + 1), (0.12, 1.2),
         "Height of the floor above the lane"),
    Rule("well_depth", "platform", lambda p: usual_well_depth(p.depth), (1.0, 4.0),
         "Front-to-back size of the sky well's opening", "layout"),
    Rule("wing_width", "platform", lambda p: min(0.25 * p.width, 2.8), (1.5, 3.5),
         "Width of the wings beside the sky well, with their eaves", "layout"),
    Rule("pavilion_plan", "platform", lambda p: "square", choices=("square", "hexagonal"),
         help="Outline of a pavilion", level="type"),
    Rule("column_base_style", "column_base", lambda p: "square" if p.cost == "poor" else "drum",
         choices=("drum", "square"), help="Shape of the stone under each column", level="type"),
    Rule("column_base_height", "column_base", lambda p: 0.9 * p.column_diameter, (0.1, 0.45),
         "Height of the stone that keeps a column dry"),
    Rule("bay_width", "column", lambda p: _by_cost(p, "bay", 3.6, 4.5), (3.0, 5.5),
         "Usual distance between frames; the bays are evened out to fit", "layout"),
    Rule("column_diameter", "column", lambda p: 0.064 * min(p.bay_width, p.width) * _grandeur(p), (0.14, 0.42),
         "Thickness of the columns"),
    Rule("beam_depth", "beam", lambda p: 1.6 * p.column_diameter, (0.25, 0.6),
         "Depth of the main beams; ties are half of it"),
    Rule("beam_pole_diameter", "beam_pole", lambda p: 0.8 * p.column_diameter, (0.1, 0.32),
         "Thickness of the short posts that stand on beams"),
    Rule("purlin_diameter", "purlin", lambda p: 0.75 * p.column_diameter, (0.1, 0.3),
         "Thickness of the purlins"),
    Rule("purlin_spacing", "purlin", lambda p: 1.2, (0.9, 1.6),
         "Usual distance between purlins, on plan", "layout"),
    Rule("ground_storey", "floor", _ground_storey, (2.8, 5.5),
         "Height of the ground storey"),
    Rule("upper_storey", "floor", lambda p: 0.7 * p.ground_storey, (2.3, 3.6),
         "Height of each upper storey"),
    Rule("stair_width", "stair", lambda p: 0.8, (0.6, 1.2),
         "Width of the stair"),
    Rule("wall_thickness", "wall", lambda p: _by_cost(p, "wall", 0.28, 0.34), (0.24, 0.4),
         "Thickness of the outer walls"),
    Rule("wall_base_height", "wall", lambda p: max(_by_cost(p, "base", 0.4, 0.95), p.platform_height + 0.1), (0.3, 1.4),
         "Height of the stone courses at the foot of the walls"),
    Rule("matou_clearance", "matou_wall", lambda p: 0.4 + 0.2 * p.chance("clearance").random(), (0.4, 1.2),
         "Least height of a Matou wall above the roof"),
    Rule("matou_rise", "matou_wall", lambda p: 0.55 + 0.2 * p.chance("rise").random(), (0.5, 1.2),
         "Least height from one coping to the next"),
    Rule("matou_crown", "matou_wall", lambda p: p.chance("crown").uniform(1.1, 1.9), (0.6, 3.0),
         "Half the length of the top step, counted in lower steps", "layout", unit=""),
    Rule("rafter_depth", "rafter", lambda p: 0.07, (0.05, 0.1),
         "Depth of the rafters"),
    Rule("roof_slope", "roof", lambda p: p.chance("slope").uniform(23.5, 25.5), (20, 30),
         "Slope at the eave; the roof steepens towards the ridge", unit="°"),
    Rule("roof_form", "roof", _roof_form, choices=("two_slopes", "one_slope"), level="type",
         help="One slope makes a lean-to of a single block with plain or overhanging gables"),
    Rule("eave_overhang", "roof", lambda p: 0.55 if p.template == DWELLING else 0.8, (0.45, 0.9),
         "How far an eave stands out from its columns"),
    Rule("tile_row", "tile", lambda p: 0.225, (0.19, 0.28),
         "Distance between rows of tiles, and between rafters", "layout"),
    Rule("ridge_height", "ridge", lambda p: 0.25, (0.15, 0.32),
         "Height of the tiles that stand on edge along the ridge"),
    Rule("door_width", "door", lambda p: _by_cost(p, "door", 1.15, 1.5) * _grandeur(p), (0.8, 2.2),
         "Clear width of a square or arched doorway; a narrow wall takes less"),
    Rule("door_height", "door", lambda p: _by_cost(p, "door", 2.25, 2.65), (1.9, 2.9),
         "Clear height of the doorway"),
    Rule("door_frame", "door", lambda p: _by_cost(p, "frame", 0.2, 0.3), (0.12, 0.35),
         "Width of the stone jambs"),
    Rule("door_shift", "door", lambda p: 0.0, (-10, 10),
         "Moves the door along its wall, to the right as seen from outside", "position"),
    Rule("shop_jetty", "shop_front", lambda p: 0.5, (0.2, 0.7),
         "How far a shop's upper floor stands out over the street"),
    Rule("gatehouse_width", "gatehouse", _gatehouse_width, (2.0, 6.0),
         "Width of the hood or gatehouse; a narrow wall takes less"),
    Rule("step_width", "door_step", lambda p: p.door_width + 0.7, (1.0, 4.0),
         "Width of the steps"),
    Rule("window_grille", "window", lambda p: "lattice" if p.cost == "rich" or p.template == TOWNHOUSE else "bars",
         choices=("bars", "lattice"), help="What fills a window", level="type"),
    Rule("window_width", "window", _window_width, (0.3, 1.0),
         "Width of the windows"),
    Rule("window_height", "window", lambda p: 1.2 * p.window_width, (0.3, 1.1),
         "Height of the windows"),
    Rule("window_sill", "window", lambda p: 1.0, (0.6, 1.5),
         "Height of an upper window above its floor", "position"),
    Rule("gallery_height", "gallery", lambda p: 0.9, (0.6, 1.1),
         "Height of the balustrade round the sky well"),
    Rule("screen_leaf", "lattice_screen", lambda p: 0.6, (0.4, 0.9),
         "Usual width of one lattice leaf", "layout"),
    Rule("drum_stone_size", "drum_stone", lambda p: 0.62 * _grandeur(p), (0.5, 1.0),
         "Diameter of each drum"),
    Rule("lantern_size", "lantern", lambda p: 0.34 * _grandeur(p), (0.25, 0.7),
         "Diameter of each lantern"),
    Rule("front_yard", "yard", lambda p: 0.0, (0, 15),
         "Depth of a walled yard before the house, with its gate", "layout"),
    Rule("back_yard", "yard", lambda p: 0.0, (0, 15),
         "Depth of a walled yard behind the house", "layout"),
    Rule("left_side_house", "yard", lambda p: 0.0, (0, 5),
         "Width of a side house on the left of the back yard", "layout"),
    Rule("right_side_house", "yard", lambda p: 0.0, (0, 5),
         "Width of a side house on the right of the back yard", "layout"),
    Rule("yard_wall_height", "yard", lambda p: p.chance("yard wall").uniform(2.85, 3.3), (2.8, 4.5),
         "Height of the walls round a yard"),
    Rule("yard_end", "yard", lambda p: "wall", choices=("wall", "gate", "house"),
         help="What closes the far end of the back yard", level="type"),
    Rule("back_door", "yard", lambda p: "plain" if p.back_yard >= LEAST_YARD_M else "none", choices=("none", "plain"),
         help="A plain door in the back wall", level="type"),
    Rule("furnishing", "furniture", lambda p: "furnished", choices=("furnished", "bare"), level="type",
         help="Whether the hall has its altar table, chairs and plaque, and the sky well its vat and pots"),
    Rule("party_outline", "party_wall", lambda p: _either(p, "outline", "flush", "flush", "arched", "stepped"),
         choices=("flush", "arched", "stepped", "level"), help="Outline of a townhouse's party walls", level="type"),
    Rule("shared_walls", "party_wall", lambda p: "none", choices=("none", "left", "right", "both"),
         help="Sides where a townhouse uses its neighbour's party wall; a town keeps this up to date", level="layout"),
    Rule("roof_type", "roof", lambda p: "common", choices=("common", "half_pyramid", "cone"),
         help="A townhouse's roof: gabled, hipped at one end, or hipped under a cone", level="type"),
    Rule("facade_grid", "window", lambda p: _either(p, "grid", *grids()), choices=tuple(grids()),
         help="The grid of gate and windows on a townhouse's street wall", level="layout"),
    Rule("pent_roof", "pent_roof", lambda p: _either(p, "pent", "none", "pent"), choices=("none", "pent"),
         help="A roof between the storeys of a townhouse's street wall", level="type"),
    Rule("upper_wall", "boarding", lambda p: _either(p, "upper", "lime", "timber") if p.pent_roof == "pent" else "lime",
         choices=("lime", "timber"), help="What a townhouse's upper storeys show to the street", level="type"),
)
# fmt: on
