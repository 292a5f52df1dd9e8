// Proposals. The aimed ones are not symmetric: the chain is an optimiser, and its stationary
// distribution is of no interest.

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
INLINE Box in_place_of(Box box, const Box& other) {
    bool alike = (box.half_width > box.half_depth) == (other.half_width > other.half_depth);
    Box along = quartered(other, alike ? 0 : 1);
    float way = sign_of(box.cos * along.cos + box.sin * along.sin);
    Box placed = {other.x, other.y, way * along.cos, way * along.sin, box.half_width, box.half_depth};
    return placed;
}

INLINE Box set_off(Box box, const Box& other, float gap) {
    Contact contact = contact_between(box, other);
    box.x += contact.x * (gap - contact.separation);
    box.y += contact.y * (gap - contact.separation);
    return box;
}

// Square to a road or neighbour, and often up against it.
INLINE Box snapped(const Chain& chain, Box box, Random& random) {
    const Wish& wish = chain.wishes[chain.house];
    if (chain.near_count == 0 || below(random, 8) == 0) return squared_to(box, wish.rest_cos, wish.rest_sin);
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
    if (is_road || how < 2) box = squared_to(box, other.cos, other.sin);
    if (how == 0 || best_gap > chain.rules.road_reach) return box;
    return set_off(box, other, is_road ? chain.rules.setback : 1.1f * chain.rules.clearance);
}

// Out of everything that it overlaps, a part of the way.
INLINE Box eased(const Chain& chain, Box box, Random& random) {
    float share = 0.3f + 0.9f * uniform(random);
    Box result = box;
    for (int i = 0; i < chain.near_count; ++i) {
        Contact contact = contact_between(box, box_at(chain.near, i));
        float push = share * greater(chain.rules.clearance - contact.separation, 0.0f);
        result.x += push * contact.x;
        result.y += push * contact.y;
    }
    return result;
}

// To some other place within its range, for a house that has no room where it is.
INLINE Box leapt(Chain& chain, Box box, Random& random) {
    float reach = 0.5f * chain.rules.roam * uniform(random);
    box.x += reach * gaussian(random);
    box.y += reach * gaussian(random);
    if (below(random, 6) == 0) box = quartered(box, 1 + 2 * below(random, 2));
    keep_in_sight(chain, box);
    box = snapped(chain, box, random);
    return eased(chain, eased(chain, box, random), random);
}
