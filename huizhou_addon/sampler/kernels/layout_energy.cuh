// The layout rules, as the energy of one house among the boxes near it.

const float FIRST_TOUCH = 0.05f;     // the slope of an overlap's cost as it begins
const float SPRING_RANGE = 3.0f;     // beyond it the pull to the drawn place grows no stronger
const float TURN_LEVER = 3.0f;       // metres of travel that cost as much as a radian of turn
const float FURTHER_ROAD = 0.15f;    // the skew that a metre nearer to a road makes up for

const float OUT_OF_REACH = 1000.0f;

INLINE int units(float energy) { return (int)(energy * ENERGY_SCALE); }

// Quadratic at first, so that a squeezed row shares out its overlap and spreads.
INLINE float overlap_cost(float depth) {
    depth = greater(depth, 0.0f);
    return depth * (FIRST_TOUCH + lesser(depth, 1.0f));
}

// A gap too narrow to walk through: best closed into a party wall, else opened.
INLINE float sliver_cost(float gap, float passage) { return greater(lesser(gap, 4.0f * (passage - gap)), 0.0f); }

INLINE float stay_cost(const Box& box, const Box& drawn) {
    float dx = box.x - drawn.x, dy = box.y - drawn.y;
    float dcos = box.cos - drawn.cos, dsin = box.sin - drawn.sin;
    float distance = sqrtf(dx * dx + dy * dy + TURN_LEVER * TURN_LEVER * (dcos * dcos + dsin * dsin));
    float within = lesser(distance, SPRING_RANGE);
    return within * (2.0f * distance - within);
}

// Every term that depends on where the house in hand stands.
INLINE Energy house_energy(const Chain& chain, const Box& box) {
    const Rules rules = chain.rules;
    const BoxList near = chain.near;
    const Wish& wish = chain.wishes[chain.house];
    float rest_skew = lesser(fabsf(box.cos * wish.rest_cos + box.sin * wish.rest_sin),
                             fabsf(box.cos * wish.rest_sin - box.sin * wish.rest_cos));
    u32 hard = 0, between_houses = 0;
    int road_gap = units(rules.road_reach), road_skew = units(rest_skew + FURTHER_ROAD * rules.road_reach);
    int count = padded(chain.near_count);
    VECTORISE
    for (int i = 0; i < count; ++i) {
        Gaps gaps = gaps_between(box, box_at(near, i));
        float gap = separation(gaps), kind = column(near, KIND)[i];
        hard += (u32)units(overlap_cost(rules.clearance - gap));
        // Other kinds are put out of reach by arithmetic: a branch would stop the vectoriser.
        float to_house = gap + OUT_OF_REACH * fabsf(kind - (float)HOUSE);
        float to_road = lesser(greater(gap, 0.0f), OUT_OF_REACH) + OUT_OF_REACH * fabsf(kind - (float)ROAD);
        to_road += OUT_OF_REACH * clamped(OUT_OF_REACH * (gap - rules.road_reach), 0.0f, 1.0f);
        between_houses += (u32)units(rules.sliver * sliver_cost(to_house, rules.passage));
        // The nearest road attracts, not every road as in the paper, which drags houses to the map's middle.
        int this_gap = units(to_road), this_skew = units(gaps.skew + FURTHER_ROAD * to_road);
        road_gap = this_gap < road_gap ? this_gap : road_gap;
        road_skew = this_skew < road_skew ? this_skew : road_skew;
    }
    for (int i = 0; i < wish.passages; ++i) {
        Box other = box_at(chain.all, chain.passages[wish.first_passage + i]);
        hard += (u32)units(overlap_cost(rules.passage + rules.clearance - separation(gaps_between(box, other))));
    }
    float gap = (float)road_gap / ENERGY_SCALE, skew = (float)road_skew / ENERGY_SCALE - FURTHER_ROAD * gap;
    float own = rules.stay * stay_cost(box, wish.drawn) + rules.rotation * skew
              + rules.road * wish.road_pull * fabsf(gap - rules.setback);
    Energy energy = {(i64)hard, (i64)(int)between_houses + (i64)(own * ENERGY_SCALE)};
    return energy;
}

INLINE Energy operator+(const Energy& a, const Energy& b) { Energy sum = {a.hard + b.hard, a.soft + b.soft}; return sum; }
INLINE Energy operator-(const Energy& a, const Energy& b) { Energy less = {a.hard - b.hard, a.soft - b.soft}; return less; }

INLINE float weighed(const Energy& energy, float hard_weight) {
    return (hard_weight * (float)energy.hard + (float)energy.soft) / ENERGY_SCALE;
}
