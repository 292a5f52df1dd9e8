// Annealed Metropolis-Hastings over house positions (Li et al. 2017, section IV).
// One thread owns one chain of one region. No thread reads what another writes.

const int SWAP_ODDS = 3;  // a stuck house tries a swap on one visit in this many

INLINE Energy whole_energy(const Chain& chain, const Box& box) {
    Energy energy = house_energy(chain, box);
    energy.soft += hull_energy(chain, chain.house, box);
    return energy;
}

// Several moves of one house, sharing one list of near boxes. Returns the change of energy.
APART Energy visit(Chain& chain, int house, Random& random, const Sweep& sweep, float shifts, bool& is_stuck) {
    Box box = box_at(chain.all, house);
    look_around(chain, house, box);
    take_hull(chain, house);
    const Energy before = whole_energy(chain, box);
    Energy now = before;
    for (int move = 0; move < MOVES_PER_VISIT; ++move) {
        Box moved = proposal(chain, box, now, random, sweep, shifts);
        keep_in_sight(chain, moved);
        Energy then = whole_energy(chain, moved);
        if (accepts(random, weighed(then - now, sweep), sweep.temperature) && may_travel(chain, house, box, moved)) {
            box = moved;
            now = then;
        }
        keep_in_sight(chain, box);
    }
    put_box(chain.all, house, box);
    is_stuck = now.hard > units(STUCK);
    return now - before;
}

// Two houses change places, so that a small one can take a large one's tight corner.
APART Energy try_swap(Chain& chain, int first, Random& random, const Sweep& sweep) {
    const Energy none = {0, 0, 0};
    int second = below(random, chain.region.movable);
    const Box a = box_at(chain.all, first), b = box_at(chain.all, second);
    if (first == second || chain.wishes[second].members > 1) return none;
    if (!may_travel(chain, first, a, b) || !may_travel(chain, second, b, a)) return none;
    // Each is weighed leaving, and then arriving, with the other where it stands at that moment.
    Energy change = none;
    ROLLED
    for (int step = 0; step < 4; ++step) {
        bool is_first = step % 2 == 0, arrives = step >= 2;
        int house = is_first ? first : second;
        Box box = either(is_first, a, b);
        const Box origin = box;
        if (arrives) box = in_place_of(chain, box, either(is_first, b, a));
        look_around(chain, house, box);
        if (arrives) {
            box = eased(chain, box, random);
            if (!may_travel(chain, house, origin, box)) box = origin;
            keep_in_sight(chain, box);
        }
        Energy energy = house_energy(chain, box);
        change = arrives ? change + energy : change - energy;
        put_box(chain.all, house, either(arrives, box, nowhere()));
    }
    if (accepts(random, weighed(change, sweep), sweep.temperature)) return change;
    put_box(chain.all, first, a);
    put_box(chain.all, second, b);
    return none;
}

// Brings the bodies in one by one, so that each pair is counted once. Returns the region's energy.
APART Energy load_region(Chain& chain, const int* kinds) {
    for (int i = 0; i < chain.all.capacity; ++i) {
        bool real = i < chain.region.boxes;
        put_box(chain.all, i, real && i >= chain.region.movable ? chain.starts[i] : nowhere());
        put_box(chain.near, i, nowhere());
        column(chain.all, KIND)[i] = (float)(real ? kinds[i] : (int)NOTHING);
        chain.outline_gaps[i] = -FAR_AWAY;
    }
    Energy total = {0, 0, 0};
    for (int first = 0; first < chain.region.movable; first += chain.wishes[first].members) {
        place_body(chain, first, chain.starts[first]);
        total = total + body_strain(chain, first).energy;
    }
    take_hull(chain, 0);
    total.soft += hull_energy(chain, 0, chain.starts[0]);
    return total;
}

// Runs sweeps first_sweep to last_sweep - 1 of sweep_count; the chains rest in `scratch` between launches.
// `energies` gets each chain's energy at its start and now, and `results` its houses.
extern "C" __global__ void anneal_layout(
    const Region* regions, int region_count, int chains, const Box* boxes, const int* kinds, const Form* forms,
    const Piece* pieces, const Wish* wishes, const int* passages, const float* outer_hulls, const Rules* rules,
    const Sweep* sweeps, int sweep_count, int first_sweep, int last_sweep, u64 seed, float* scratch,
    Trace* traces, Energy* energies, Box* results) {
    int thread = thread_number();
    if (thread >= region_count * chains) return;
    const Region region = regions[thread / chains];
    int copy = thread % chains, capacity = padded(region.boxes);
    float* own = scratch + (i64)region.first_scratch * LANES * chains + (i64)copy * (capacity * SCRATCH_COLUMNS + 2 * HULL_SIDES);
    Chain chain = {region, *rules, wishes + region.first_wish, boxes + region.first_box, forms + region.first_box, pieces,
                   passages, outer_hulls + thread / chains * HULL_SIDES, {own, capacity}, {own + COLUMNS * capacity, capacity},
                   own + 2 * COLUMNS * capacity, own + (2 * COLUMNS + 1) * capacity, own + SCRATCH_COLUMNS * capacity,
                   0, 0, 0.0f, 0.0f};
    if (first_sweep == 0) energies[2 * thread] = energies[2 * thread + 1] = load_region(chain, kinds + region.first_box);
    Energy energy = energies[2 * thread + 1];
    traces += (i64)thread * sweep_count;

    for (int number = first_sweep; number < last_sweep; ++number) {
        const Sweep sweep = sweeps[number];
        float shifts = 0.5f;
        bool has_settled = false;
        if (number >= WINDOW) {
            Trace rates = rates_of_change(traces, number, 0.5f * (float)region.movable);
            shifts = shift_probability(chain.rules.strategy, rates);
            has_settled = chain.rules.early_stop && energy.hard == 0 && greater(rates.position, rates.rotation) < SETTLED;
        }
        Random random = random_stream(seed, thread, number);
        for (int house = 0; house < region.movable && !has_settled; house += chain.wishes[house].members) {
            bool is_stuck = false;
            energy = energy + (chain.wishes[house].members > 1 ? visit_body(chain, house, random, sweep, shifts)
                                                               : visit(chain, house, random, sweep, shifts, is_stuck));
            if (is_stuck && chain.rules.swaps && below(random, SWAP_ODDS) == 0) energy = energy + try_swap(chain, house, random, sweep);
        }
        traces[number] = trace_of(energy);
    }
    energies[2 * thread + 1] = energy;
    for (int house = 0; house < region.movable; ++house)
        results[(i64)(region.first_wish + house) * chains + copy] = box_at(chain.all, house);
}
