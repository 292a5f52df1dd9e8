// The layout rules, as the energy of one house among the boxes near it.

const float SPRING_RANGE = 8.0f;     // beyond it the pull to the drawn place grows no stronger
const float UPROOTED = 10.0f;         // beyond it the pull slackens: better one house far than a whole row
const float UPROOTED_SLOPE = 4.0f;
const float TURN_LEVER = 3.0f;       // metres of travel that cost as much as a radian of turn
const float FURTHER_ROAD = 0.15f;    // the skew that a metre nearer to a road makes up for

const float ANGLE_REACH = 2.0f;      // neighbours further apart need not be square to each other
const float OUT_OF_REACH = 1000.0f;

INLINE int units(float energy) { return (int)(energy * ENERGY_SCALE); }

// Quadratic at first, so that a squeezed row shares out its overlap and spreads.
INLINE float overlap_cost(float depth, float first_touch) {
    depth = greater(depth, 0.0f);
    return depth * (first_touch + lesser(depth, 1.0f));
}

// A gap too narrow to walk through: best closed into a party wall, else opened.
INLINE float sliver_cost(float gap, float passage) { return greater(lesser(gap, 4.0f * (passage - gap)), 0.0f); }

INLINE float stay_cost(const Box& box, const Box& drawn) {
    float dx = box.x - drawn.x, dy = box.y - drawn.y;
    float dcos = box.cos - drawn.cos, dsin = box.sin - drawn.sin;
    float distance = sqrtf(dx * dx + dy * dy + TURN_LEVER * TURN_LEVER * (dcos * dcos + dsin * dsin));
    float within = lesser(distance, SPRING_RANGE), near = lesser(distance, UPROOTED);
    return within * (2.0f * near - within) + UPROOTED_SLOPE * (distance - near);
}

INLINE float strayed(const Box& box, const Box& drawn) {
    float dx = box.x - drawn.x, dy = box.y - drawn.y;
    return sqrtf(dx * dx + dy * dy) + fabsf(box.half_width - drawn.half_width) + fabsf(box.half_depth - drawn.half_depth);
}

INLINE void measure_outlines(const Chain& chain, const Box& box) {
    const float just_past = 0.01f;
    for (int i = 0; i < chain.near_count; ++i) {
        float kind = column(chain.near, KIND)[i];
        float reach = kind == (float)HOUSE ? chain.rules.house_reach : kind == (float)ROAD ? chain.rules.road_reach : chain.rules.clearance;
        chain.outline_gaps[i] = gap_to(chain, box, source_of(chain, i), reach + just_past);
    }
}

// Every term that depends on where the house in hand stands.
APART Energy house_energy(const Chain& chain, const Box box) {
    const Rules rules = chain.rules;
    const BoxList near = chain.near;
    const Wish& wish = chain.wishes[chain.house];
    float rest_skew = lesser(fabsf(box.cos * wish.rest_cos + box.sin * wish.rest_sin),
                             fabsf(box.cos * wish.rest_sin - box.sin * wish.rest_cos));
    u32 hard = 0, spacing = 0, alignment = 0;
    int road_gap = units(rules.road_reach), road_skew = units(rest_skew + FURTHER_ROAD * rules.road_reach);
    int count = padded(chain.near_count);
    if (chain.region.has_outlines) measure_outlines(chain, box);
    const float* outline_gaps = chain.outline_gaps;
    VECTORISE
    for (int i = 0; i < count; ++i) {
        Gaps gaps = gaps_between(box, box_at(near, i));
        float gap = greater(separation(gaps), outline_gaps[i]), kind = column(near, KIND)[i];
        // Other kinds are put out of reach by arithmetic: a branch would stop the vectoriser.
        float to_house = gap + OUT_OF_REACH * fabsf(kind - (float)HOUSE);
        float to_road = lesser(greater(gap, 0.0f), OUT_OF_REACH) + OUT_OF_REACH * fabsf(kind - (float)ROAD);
        to_road += OUT_OF_REACH * clamped(OUT_OF_REACH * (gap - rules.road_reach), 0.0f, 1.0f);
        float is_keep_clear = greater(1.0f - fabsf(kind - (float)KEEP_CLEAR), 0.0f);
        hard += (u32)units(overlap_cost(rules.clearance - gap, rules.first_touch) * (1.0f + is_keep_clear * (rules.keep_clear - 1.0f)));
        float nearness = clamped(to_house, 0.0f, rules.house_reach) - rules.house_reach;
        spacing += (u32)units(rules.sliver * sliver_cost(to_house, rules.passage) + rules.neighbour_distance * nearness);
        alignment += (u32)units(rules.neighbour_angle * gaps.skew * clamped(1.0f - to_house / ANGLE_REACH, 0.0f, 1.0f));
        // The nearest road attracts, not every road as in the paper, which drags houses to the map's middle.
        int this_gap = units(to_road), this_skew = units(gaps.skew + FURTHER_ROAD * to_road);
        road_gap = this_gap < road_gap ? this_gap : road_gap;
        road_skew = this_skew < road_skew ? this_skew : road_skew;
    }
    for (int i = 0; i < wish.passages; ++i) {
        float width = rules.passage + rules.clearance;
        hard += (u32)units(overlap_cost(width - gap_to(chain, box, chain.passages[wish.first_passage + i], width), rules.first_touch));
    }
    float gap = (float)road_gap / ENERGY_SCALE, skew = (float)road_skew / ENERGY_SCALE - FURTHER_ROAD * gap;
    float wider = box.half_width - wish.drawn.half_width, deeper = box.half_depth - wish.drawn.half_depth;
    float place = rules.stay * stay_cost(box, wish.drawn) + rules.road * wish.road_pull * fabsf(gap - rules.setback)
                + rules.keep_size * (wider * wider + deeper * deeper);
    if (rules.cling > 0.0f) place += rules.cling * strayed(box, wish.drawn);
    float turn = rules.rotation * skew + rules.orientation * (1.0f - box.sin * rules.facing_x + box.cos * rules.facing_y);
    Energy energy = {(i64)hard, (i64)(int)spacing + (i64)(place * ENERGY_SCALE), (i64)alignment + (i64)(turn * ENERGY_SCALE)};
    return energy;
}

INLINE Energy operator+(const Energy& a, const Energy& b) { Energy sum = {a.hard + b.hard, a.soft + b.soft, a.turn + b.turn}; return sum; }
INLINE Energy operator-(const Energy& a, const Energy& b) { Energy less = {a.hard - b.hard, a.soft - b.soft, a.turn - b.turn}; return less; }

INLINE float weighed(const Energy& energy, const Sweep& sweep) {
    return (sweep.hard_weight * (float)energy.hard + (float)energy.soft + sweep.turn_weight * (float)energy.turn) / ENERGY_SCALE;
}
