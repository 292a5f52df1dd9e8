// Annealed Metropolis-Hastings over house positions (Li et al. 2017, section IV).
// One thread owns one chain of one region. No thread reads what another writes.

const int MOVES_PER_VISIT = 10;
const float STUCK = 0.002f;  // the overlap cost above which a house looks for room elsewhere

INLINE Box proposal(Chain& chain, const Box& box, const Energy& now, Random& random, const Sweep& sweep) {
    float choice = uniform(random);
    if (choice < 0.04f && now.hard > units(STUCK)) return leapt(chain, box, random);
    if (choice < 0.20f && now.hard > 0) return eased(chain, box, random);
    if (choice < 0.35f) return snapped(chain, box, random);
    if (choice < 0.50f) return rotated(box, random, sweep);
    return shifted(box, random, sweep);
}

// Several moves of one house, sharing one list of near boxes. Returns the change of energy.
INLINE Energy visit(Chain& chain, int house, Random& random, const Sweep& sweep) {
    Box box = box_at(chain.all, house);
    look_around(chain, house, box);
    const Energy before = house_energy(chain, box);
    Energy now = before;
    for (int move = 0; move < MOVES_PER_VISIT; ++move) {
        Box moved = proposal(chain, box, now, random, sweep);
        keep_in_sight(chain, moved);
        Energy then = house_energy(chain, moved);
        if (accepts(random, weighed(then - now, sweep.hard_weight), sweep.temperature)
            && may_travel(chain, house, box, moved)) {
            box = moved;
            now = then;
        }
        keep_in_sight(chain, box);
    }
    put_box(chain.all, house, box);
    return now - before;
}

INLINE void load_region(const Chain& chain, const int* kinds) {
    const Box nothing = {FAR_AWAY, FAR_AWAY, 1.0f, 0.0f, 0.0f, 0.0f};
    for (int i = 0; i < chain.all.capacity; ++i) {
        bool real = i < chain.region.boxes;
        put_box(chain.all, i, real ? chain.starts[i] : nothing);
        put_box(chain.near, i, nothing);
        column(chain.all, KIND)[i] = (float)(real ? kinds[i] : (int)NOTHING);
    }
}

// Runs sweeps first_sweep to last_sweep - 1; the chains rest in `scratch` between launches.
// `changes` gets each chain's energy less that of the region's start, and `results` its houses.
extern "C" __global__ void anneal_layout(
    const Region* regions, int region_count, int chains, const Box* boxes, const int* kinds, const Wish* wishes,
    const int* passages, const Rules* rules, const Sweep* sweeps, int first_sweep, int last_sweep, u64 seed,
    float* scratch, Energy* changes, Box* results) {
    int thread = thread_number();
    if (thread >= region_count * chains) return;
    const Region region = regions[thread / chains];
    int copy = thread % chains, capacity = padded(region.boxes);
    float* own = scratch + (i64)region.first_scratch * LANES * chains + (i64)copy * capacity * SCRATCH_COLUMNS;
    Chain chain = {region, *rules, wishes + region.first_wish, boxes + region.first_box, passages,
                   {own, capacity}, {own + COLUMNS * capacity, capacity}, own + 2 * COLUMNS * capacity,
                   0, 0, 0.0f, 0.0f};
    Energy change = {0, 0};
    if (first_sweep == 0) load_region(chain, kinds + region.first_box);
    else change = changes[thread];

    for (int number = first_sweep; number < last_sweep; ++number) {
        const Sweep sweep = sweeps[number];
        Random random = random_stream(seed, thread, number);
        for (int house = 0; house < region.movable; ++house) change = change + visit(chain, house, random, sweep);
    }
    changes[thread] = change;
    for (int house = 0; house < region.movable; ++house)
        results[(i64)(region.first_wish + house) * chains + copy] = box_at(chain.all, house);
}
