// Proposals. The aimed ones are not symmetric: the chain is an optimiser, and its stationary
// distribution is of no interest.

const int MOVES_PER_VISIT = 10;
const float STUCK = 0.002f;  // the overlap cost above which a house looks for room elsewhere

// Of many sizes at once, so that loose and wedged houses both find a step that fits.
INLINE float step_size(Random& random, const Sweep& sweep) {
    float share = uniform(random);
    return sweep.stride * (0.02f + share * share);
}

// Along the house's own axes, which is how it slides past a road or a neighbour.
INLINE Box shifted(Box box, Random& random, const Sweep& sweep) {
    float size = step_size(random, sweep);
    int axes = below(random, 3);
    float along = axes == 0 ? 0.0f : size * gaussian(random), across = axes == 1 ? 0.0f : size * gaussian(random);
    box.x += along * box.cos - across * box.sin;
    box.y += along * box.sin + across * box.cos;
    return box;
}

INLINE Box rotated(const Box& box, Random& random, const Sweep& sweep) {
    return turned(box, step_size(random, sweep) * gaussian(random) / (box.half_width + box.half_depth));
}

// One wall moves, and the opposite one stays.
INLINE Box resized(const Chain& chain, Box box, Random& random, const Sweep& sweep) {
    const Wish& wish = chain.wishes[chain.house];
    bool wide = below(random, 2);
    float half = wide ? box.half_width : box.half_depth, drawn = wide ? wish.drawn.half_width : wish.drawn.half_depth;
    float wanted = clamped(half + step_size(random, sweep) * gaussian(random), drawn * (1.0f - wish.resize), drawn * (1.0f + wish.resize));
    float shift = (below(random, 2) ? 1.0f : -1.0f) * (wanted - half);
    box.x += shift * (wide ? box.cos : -box.sin);
    box.y += shift * (wide ? box.sin : box.cos);
    box.half_width = wide ? wanted : box.half_width;
    box.half_depth = wide ? box.half_depth : wanted;
    return box;
}

// Lying the long way that the other house lay.
INLINE Box in_place_of(const Chain& chain, Box box, const Box& other) {
    box.x = other.x;
    box.y = other.y;
    if (!chain.rules.turns) return box;
    bool alike = (box.half_width > box.half_depth) == (other.half_width > other.half_depth);
    Box along = quartered(other, alike ? 0 : 1);
    float way = sign_of(box.cos * along.cos + box.sin * along.sin);
    box.cos = way * along.cos;
    box.sin = way * along.sin;
    return box;
}

INLINE Box set_off(const Chain& chain, Box box, int near, float gap) {
    Contact contact = contact_with(chain, box, near, FAR_AWAY);
    box.x += contact.x * (gap - contact.separation);
    box.y += contact.y * (gap - contact.separation);
    return box;
}

// Square to a road or neighbour, and often up against it.
APART Box snapped(const Chain& chain, Box box, Random& random) {
    const Wish& wish = chain.wishes[chain.house];
    const bool turns = chain.rules.turns;
    if (chain.near_count == 0 || below(random, 8) == 0) return turns ? squared_to(box, wish.rest_cos, wish.rest_sin) : box;
    // Of two picks, the closer one; a road counts as closer than it is.
    int best = 0;
    float best_gap = FAR_AWAY;
    for (int pick = 0; pick < 2; ++pick) {
        int i = below(random, chain.near_count);
        float gap = separation(gaps_between(box, box_at(chain.near, i)));
        if (column(chain.near, KIND)[i] == (float)ROAD) gap -= 1.0f;
        if (gap < best_gap) { best = i; best_gap = gap; }
    }
    Box other = box_at(chain.near, best);
    bool is_road = column(chain.near, KIND)[best] == (float)ROAD;
    int how = below(random, 4);
    if (turns && (is_road || how < 2)) box = squared_to(box, other.cos, other.sin);
    if (how == 0 || best_gap > chain.rules.road_reach) return box;
    return set_off(chain, box, best, is_road ? chain.rules.setback : 1.1f * chain.rules.clearance);
}

// Out of everything that it overlaps, a part of the way.
APART Box eased(const Chain& chain, Box box, Random& random) {
    float share = 0.3f + 0.9f * uniform(random);
    Box result = box;
    for (int i = 0; i < chain.near_count; ++i) {
        Contact contact = contact_with(chain, box, i, chain.rules.clearance);
        float push = share * greater(chain.rules.clearance - contact.separation, 0.0f);
        result.x += push * contact.x;
        result.y += push * contact.y;
    }
    return result;
}

// Along the wall of something near, which need not lie along the house's own axes.
APART Box slid(const Chain& chain, Box box, Random& random, const Sweep& sweep) {
    Contact contact = contact_with(chain, box, below(random, chain.near_count), FAR_AWAY);
    float step = step_size(random, sweep) * gaussian(random);
    box.x -= step * contact.y;
    box.y += step * contact.x;
    return box;
}

// Back to where it was drawn, or a part of the way.
INLINE Box homed(Box box, const Box& drawn, Random& random) {
    float share = uniform(random), left = greater(1.0f - 2.0f * share * share, 0.0f);
    box.x = drawn.x + left * (box.x - drawn.x);
    box.y = drawn.y + left * (box.y - drawn.y);
    box.half_width = drawn.half_width + left * (box.half_width - drawn.half_width);
    box.half_depth = drawn.half_depth + left * (box.half_depth - drawn.half_depth);
    return box;
}

// Towards some other place within its range, for a house that has no room where it is.
INLINE Box leapt(Chain& chain, Box box, Random& random) {
    float reach = 0.5f * chain.rules.roam * uniform(random);
    box.x += reach * gaussian(random);
    box.y += reach * gaussian(random);
    if (chain.rules.turns && below(random, 6) == 0) box = quartered(box, 1 + 2 * below(random, 2));
    keep_in_sight(chain, box);
    return box;
}

INLINE Box proposal(Chain& chain, Box box, const Energy& now, Random& random, const Sweep& sweep, float shifts) {
    const Wish& wish = chain.wishes[chain.house];
    const bool clings = chain.rules.cling > 0.0f;
    float choice = uniform(random);
    if (choice < 0.35f) {
        // A leap lands with a snap, and eases out twice.
        bool leaps = choice < 0.04f && now.hard > units(STUCK);
        int easings = leaps ? 2 : choice < 0.20f && now.hard > 0;
        if (leaps) box = leapt(chain, box, random);
        if (easings != 1) box = snapped(chain, box, random);
        ROLLED
        for (int i = 0; i < easings; ++i) box = eased(chain, box, random);
        return box;
    }
    if (choice < 0.38f && chain.rules.orientation > 0.0f) return quartered(box, 1 + below(random, 3));
    if (choice < 0.50f && chain.near_count > 0 && (clings || chain.forms[chain.house].first_piece != SQUARE))
        return slid(chain, box, random, sweep);
    if (choice < 0.70f && clings) return homed(box, wish.drawn, random);
    if (choice > 0.88f && wish.resize > 0.0f) return resized(chain, box, random, sweep);
    return uniform(random) < shifts || !chain.rules.turns ? shifted(box, random, sweep) : rotated(box, random, sweep);
}
