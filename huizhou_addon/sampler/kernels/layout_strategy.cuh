// How a chain shares its moves between shifts and turns, and when it stops (Li et al. 2017, IV-D).

enum Strategy { EQUAL, LAPLACE, SOFTMAX };

const int WINDOW = 5;            // sweeps
const float SETTLED = 0.01f;     // the rate of change below which a chain has converged
const float TRACE_HARD_WEIGHT = 10.0f;

// A chain's energies after a sweep.
struct Trace { float position, rotation; };

INLINE Trace trace_of(const Energy& energy) {
    Trace trace = {(TRACE_HARD_WEIGHT * (float)energy.hard + (float)energy.soft) / ENERGY_SCALE, (float)energy.turn / ENERGY_SCALE};
    return trace;
}

// Eq. 11 over the window that ends before `sweep`. The floor keeps it finite when an energy reaches zero.
INLINE Trace rates_of_change(const Trace* traces, int sweep, float floor) {
    Trace low = traces[sweep - 1], high = low;
    for (int i = sweep - WINDOW; i < sweep - 1; ++i) {
        low.position = lesser(low.position, traces[i].position);
        low.rotation = lesser(low.rotation, traces[i].rotation);
        high.position = greater(high.position, traces[i].position);
        high.rotation = greater(high.rotation, traces[i].rotation);
    }
    Trace rates = {(high.position - low.position) / (fabsf(low.position) + floor),
                   (high.rotation - low.rotation) / (fabsf(low.rotation) + floor)};
    return rates;
}

// Eqs. 12 and 13.
INLINE float shift_probability(int strategy, const Trace& rates) {
    if (strategy == LAPLACE) return (rates.position + 1.0f) / (rates.position + rates.rotation + 2.0f);
    if (strategy != SOFTMAX) return 0.5f;
    float odds = 1.0f + clamped(rates.rotation - rates.position, -4.0f, 4.0f) / 1024.0f;
    for (int i = 0; i < 10; ++i) odds *= odds;  // e to that power
    return 1.0f / (1.0f + odds);
}
