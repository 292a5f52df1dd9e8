// Metropolis-Hastings over house features (Li et al. 2017, section V).
// One thread owns one chain of one group of houses that touch or are related.
//
// The chain samples the style network at temperature 1, while the price of a conflict rises
// until none is left. Cooling the network too would give every house the likeliest features.

const int MAX_SCOPE = 4;

// A table of costs (-ln p) over a few features of one house. feature_records.py declares the same.
struct Factor {
    int first_cost;
    int house_stride;  // 0 when all houses share the table
    int is_conflict;   // its entries count conflicts
    int features[MAX_SCOPE], strides[MAX_SCOPE];
};

struct Variable { int values, first_factor, factors; };
struct Resident { int first_neighbour, neighbours, next_of_kin; u32 free_features; };
struct Model { int features, host, floors, matou_level, stepwise; };

struct Village {
    Model model;
    const Variable* variables;
    const Factor* factors;
    const float* costs;
    const Resident* residents;
    const int* neighbours;
    int* state;
};

struct Cost { float style, conflicts; };

INLINE int& value_of(const Village& village, int house, int feature) {
    return village.state[(i64)house * village.model.features + feature];
}

// Neighbours where the lower house has the more Matou levels.
INLINE int outranked_neighbours(const Village& village, int house) {
    const Resident resident = village.residents[house];
    int floors = village.model.floors, level = village.model.matou_level, count = 0;
    for (int i = 0; i < resident.neighbours; ++i) {
        int other = village.neighbours[resident.first_neighbour + i];
        count += (value_of(village, house, floors) - value_of(village, other, floors))
               * (value_of(village, house, level) - value_of(village, other, level)) < 0;
    }
    return count;
}

// Relatives with another host. Two hosts that are both held are the user's wish, and no conflict.
INLINE int estranged_kin(const Village& village, int house) {
    int host = village.model.host, count = 0;
    for (int kin = village.residents[house].next_of_kin; kin != house; kin = village.residents[kin].next_of_kin) {
        u32 either_free = village.residents[house].free_features | village.residents[kin].free_features;
        count += (either_free >> host & 1) && value_of(village, kin, host) != value_of(village, house, host);
    }
    return count;
}

// Every term that depends on one feature of one house.
APART Cost feature_cost(const Village& village, int house, int feature) {
    const Variable variable = village.variables[feature];
    Cost cost = {0.0f, 0.0f};
    for (int i = 0; i < variable.factors; ++i) {
        const Factor& factor = village.factors[variable.first_factor + i];
        int entry = factor.first_cost + house * factor.house_stride;
        for (int k = 0; k < MAX_SCOPE; ++k) entry += value_of(village, house, factor.features[k]) * factor.strides[k];
        if (factor.is_conflict) cost.conflicts += village.costs[entry];
        else cost.style += village.costs[entry];
    }
    if (feature == village.model.floors || feature == village.model.matou_level)
        cost.conflicts += (float)outranked_neighbours(village, house);
    if (feature == village.model.host) cost.conflicts += (float)estranged_kin(village, house);
    return cost;
}

// Sets a feature, and returns the rise in cost.
INLINE float change_feature(const Village& village, int house, int feature, int value, float price) {
    Cost before = feature_cost(village, house, feature);
    value_of(village, house, feature) = value;
    Cost after = feature_cost(village, house, feature);
    return after.style - before.style + price * (after.conflicts - before.conflicts);
}

// Turns a feature's value on by `step`, round its range.
INLINE float advance_feature(const Village& village, int house, int feature, int step, float price) {
    int value = (value_of(village, house, feature) + step) % village.variables[feature].values;
    return change_feature(village, house, feature, value, price);
}

// A family that agrees could never change its host one house at a time.
INLINE float advance_family(const Village& village, int house, int step, float price) {
    float rise = 0.0f;
    int kin = house;
    do {
        if (village.residents[kin].free_features >> village.model.host & 1)
            rise += advance_feature(village, kin, village.model.host, step, price);
        kin = village.residents[kin].next_of_kin;
    } while (kin != house);
    return rise;
}

INLINE void try_feature(const Village& village, int house, int feature, Random& random, float price) {
    int values = village.variables[feature].values;
    // Both of the paper's moves are symmetric: a step either way round the range, or any value.
    // A step of nothing is allowed, or a fair two-valued feature would only ever alternate.
    int step = village.model.stepwise ? (values - 1 + below(random, 3)) % values : below(random, values);
    if (step == 0) return;
    if (feature == village.model.host && below(random, 2)) {
        if (!accepts(random, advance_family(village, house, step, price), 1.0f))
            advance_family(village, house, values - step, price);
        return;
    }
    int held = value_of(village, house, feature);
    if (!accepts(random, advance_feature(village, house, feature, step, price), 1.0f))
        value_of(village, house, feature) = held;
}

// Houses are sorted by group. `states` holds each chain's copy of every house, and `conflicts`
// gets a bit for each feature that is still in conflict.
extern "C" __global__ void sample_features(
    const int* group_starts, int group_count, int chains, const Model* model, const Variable* variables,
    const Factor* factors, const float* costs, const Resident* residents, const int* neighbours,
    const float* prices, int first_sweep, int last_sweep, u64 seed, int* states, u32* conflicts) {
    int thread = thread_number();
    if (thread >= group_count * chains) return;
    int first = group_starts[thread / chains], last = group_starts[thread / chains + 1];
    i64 copy = (i64)(thread % chains) * group_starts[group_count];
    const Village village = {*model, variables, factors, costs, residents, neighbours, states + copy * model->features};

    for (int sweep = first_sweep; sweep < last_sweep; ++sweep) {
        Random random = random_stream(seed, thread, sweep);
        for (int house = first; house < last; ++house)
            for (int feature = 0; feature < village.model.features; ++feature)
                if (residents[house].free_features >> feature & 1) try_feature(village, house, feature, random, prices[sweep]);
    }
    for (int house = first; house < last; ++house) {
        u32 bits = 0;
        for (int feature = 0; feature < village.model.features; ++feature)
            bits |= (u32)(feature_cost(village, house, feature).conflicts > 0.0f) << feature;
        conflicts[copy + house] = bits;
    }
}
