// The village's convex hull, as the polygon of its tangents in 16 directions. That is a little
// larger than the true hull, and its area after one house has moved takes constant time.

const float HULL_STEP_COS = 0.92387953f, HULL_STEP_SIN = 0.38268343f;

// Widen `reaches` to take in a box.
APART void enclose(float* reaches, const Box box) {
    float x = 1.0f, y = 0.0f;
    for (int k = 0; k < HULL_SIDES; ++k) {
        float reach = box.x * x + box.y * y + box.half_width * fabsf(box.cos * x + box.sin * y)
                    + box.half_depth * fabsf(box.cos * y - box.sin * x);
        reaches[k] = greater(reaches[k], reach);
        float turned_x = x * HULL_STEP_COS - y * HULL_STEP_SIN;
        y = x * HULL_STEP_SIN + y * HULL_STEP_COS;
        x = turned_x;
    }
}

// The hull of every house but the body in hand, which `first` leads.
INLINE void take_hull(const Chain& chain, int first) {
    if (chain.rules.hull == 0.0f) return;
    for (int k = 0; k < HULL_SIDES; ++k) chain.hull[k] = chain.outer_hull[k];
    for (int i = 0; i < chain.region.movable; ++i)
        if (chain.wishes[i].first_member != first) enclose(chain.hull, box_at(chain.all, i));
}

INLINE i64 hull_energy(const Chain& chain, int first, const Box& leader) {
    if (chain.rules.hull == 0.0f) return 0;
    float* reaches = chain.hull + HULL_SIDES;
    for (int k = 0; k < HULL_SIDES; ++k) reaches[k] = chain.hull[k];
    for (int i = 0; i < chain.wishes[first].members; ++i) enclose(reaches, i == 0 ? leader : box_at(chain.all, first + i));
    double sum = 0.0;
    for (int k = 0; k < HULL_SIDES; ++k) {
        double reach = reaches[k];
        sum += reach * ((double)reaches[(k + 1) % HULL_SIDES] - (double)HULL_STEP_COS * reach);
    }
    return (i64)(sum * (double)(chain.rules.hull * ENERGY_SCALE / HULL_STEP_SIN));
}
