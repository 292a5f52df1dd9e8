// One chain's view of one region: its own copy of the boxes, and those near the house in hand.
// layout_records.py declares the same records for NumPy.

enum Kind { HOUSE, ROAD, KEEP_CLEAR, SHORE, NOTHING };

struct Region {
    int first_box;    // its boxes: the movable houses, the fixed ones, then the ground's
    int movable;
    int first_shore;  // the edges of water and boundary come last
    int boxes;
    int first_wish;
    int first_scratch;  // for one chain, in units of LANES floats
    int has_outlines;   // some box of it is no rectangle
};

// What one movable house is asked to do.
struct Wish {
    Box drawn;
    float rest_cos, rest_sin;  // the direction to be square to, where no road is near
    float road_pull;           // 1 if it was drawn beside a road
    float resize;              // the share by which a side may change
    int first_passage, passages;  // houses from which it must keep a passage's width
    int first_member, members;    // the body that it moves with, itself included
};

struct Rules {
    float stay, road, rotation, sliver, neighbour_angle, neighbour_distance, hull, keep_clear, keep_size;
    float cling;        // of each metre from the drawn place, however few: no house stirs without need
    float first_touch;  // the slope of an overlap's cost as it begins
    float orientation, facing_x, facing_y;
    float clearance, passage, setback;
    float road_reach, house_reach;
    float roam;  // how far a house may travel in this run; the region's boxes cover no more
    int strategy, early_stop, swaps, turns;
};

// Integers, so that sums are exact in any order: the running total never drifts.
const float ENERGY_SCALE = 8192.0f;
struct Energy { i64 hard, soft, turn; };  // overlaps; other terms of place; terms of heading
struct Sweep { float temperature, hard_weight, turn_weight, stride; };

const float LEASH = 0.75f;  // how far a house may go before its list of near boxes is made again
const int HULL_SIDES = 16;
const int SCRATCH_COLUMNS = 2 * COLUMNS + 2;

struct Chain {
    Region region;
    Rules rules;
    const Wish* wishes;
    const Box* starts;
    const Form* forms;
    const Piece* pieces;
    const int* passages;
    const float* outer_hull;  // of the houses outside the region
    BoxList all, near;
    float* distances;     // after look_around, the place in `all` of each near box
    float* outline_gaps;  // to each near box, where true outlines leave more room than boxes do
    float* hull;
    int house, near_count;
    float near_x, near_y;  // where the near list was made
};

APART void look_around(Chain& chain, int house, const Box at) {
    float radius = radius_of(chain.wishes[house].drawn) * (1.0f + chain.wishes[house].resize) + LEASH;
    float* __restrict__ distances = chain.distances;
    const BoxList all = chain.all, near = chain.near;
    float house_reach = chain.rules.house_reach, road_reach = chain.rules.road_reach;
    int count = padded(chain.region.boxes);
    VECTORISE
    for (int i = 0; i < count; ++i) {
        Box box = box_at(all, i);
        float dx = at.x - box.x, dy = at.y - box.y;
        float reach = column(all, KIND)[i] == (float)ROAD ? road_reach : house_reach;
        distances[i] = greater(fabsf(dx * box.cos + dy * box.sin) - box.half_width,
                               fabsf(dy * box.cos - dx * box.sin) - box.half_depth) - reach;
    }
    for (int i = 0; i < chain.wishes[house].members; ++i) distances[chain.wishes[house].first_member + i] = FAR_AWAY;
    // Listing the places first, with no branch, is faster than copying as we go.
    int found = 0;
    for (int i = 0; i < count; ++i) {
        bool is_near = distances[i] < radius;
        distances[found] = (float)i;
        found += is_near;
    }
    for (int i = 0; i < found; ++i) {
        int source = (int)distances[i];
        put_box(near, i, box_at(all, source));
        column(near, KIND)[i] = column(all, KIND)[source];
    }
    for (int i = found; i < padded(found); ++i) {
        column(near, X)[i] = FAR_AWAY;
        column(near, KIND)[i] = (float)NOTHING;
    }
    chain.house = house;
    chain.near_count = found;
    chain.near_x = at.x;
    chain.near_y = at.y;
}

INLINE void keep_in_sight(Chain& chain, const Box& at) {
    float dx = at.x - chain.near_x, dy = at.y - chain.near_y;
    if (dx * dx + dy * dy > LEASH * LEASH) look_around(chain, chain.house, at);
}

INLINE int source_of(const Chain& chain, int near) { return (int)chain.distances[near]; }

INLINE bool are_rectangles(const Chain& chain, int other) {
    return !chain.region.has_outlines || (chain.forms[chain.house].first_piece == SQUARE && chain.forms[other].first_piece == SQUARE);
}

// The separation of the house in hand from another box. Past `reach` it may be too small, but is still past it.
INLINE float gap_to(const Chain& chain, const Box& box, int other, float reach) {
    const Box theirs = box_at(chain.all, other);
    float gap = separation(gaps_between(box, theirs));
    if (gap >= reach || are_rectangles(chain, other)) return gap;
    return greater(gap, closest_pieces(chain.pieces, chain.forms[chain.house], box, chain.forms[other], theirs, reach).gap);
}

// Likewise, with a near box.
INLINE Contact contact_with(const Chain& chain, const Box& box, int near, float reach) {
    const Box theirs = box_at(chain.near, near);
    Contact contact = contact_between(box, theirs);
    int other = source_of(chain, near);
    if (contact.separation >= reach || are_rectangles(chain, other)) return contact;
    const Closest closest = closest_pieces(chain.pieces, chain.forms[chain.house], box, chain.forms[other], theirs, reach);
    contact.separation = reach;
    if (closest.own < 0) return contact;
    return contact_of_pieces(chain.pieces[closest.own], box, chain.pieces[closest.other], theirs);
}

// A heart starts on buildable ground and never ends a move across a shore, so keeping the
// walls off the shores is all that the water and boundary rules need.
APART bool may_travel(const Chain& chain, int house, const Box& from, const Box& to) {
    float dx = to.x - chain.starts[house].x, dy = to.y - chain.starts[house].y;
    if (dx * dx + dy * dy > chain.rules.roam * chain.rules.roam) return false;
    const Box start = heart_of(chain.forms[house], from), end = heart_of(chain.forms[house], to);
    bool across = false;
    for (int i = chain.region.first_shore; i < chain.region.boxes; ++i) across ^= crosses(start, end, box_at(chain.all, i));
    return !across;
}
