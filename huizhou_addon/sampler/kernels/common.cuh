// Arithmetic and random numbers for every kernel.
//
// Only + - * / and sqrt are used, which IEEE 754 rounds one way, and nothing is fused. A seed
// should therefore give the same village on every processor.

typedef unsigned int u32;
typedef unsigned long long u64;
typedef long long i64;

#define INLINE static __device__ __forceinline__

INLINE float lesser(float a, float b) { return a < b ? a : b; }
INLINE float greater(float a, float b) { return a > b ? a : b; }
INLINE float clamped(float value, float low, float high) { return lesser(greater(value, low), high); }
INLINE float sign_of(float value) { return value < 0.0f ? -1.0f : 1.0f; }
INLINE int thread_number() { return (int)(blockIdx.x * blockDim.x + threadIdx.x); }

// Counter-based: the nth number of a stream is a hash of its key plus n (SplitMix64's constants).
struct Random { u64 counter; };

INLINE u64 next_bits(Random& random) {
    u64 bits = random.counter += 0x9E3779B97F4A7C15ull;
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ull;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBull;
    return bits ^ (bits >> 31);
}

INLINE Random random_stream(u64 seed, int thread, int sweep) {
    Random random = {seed};
    random.counter = next_bits(random) ^ ((u64)(u32)thread << 32 | (u32)sweep);
    random.counter = next_bits(random);
    return random;
}

INLINE float uniform(Random& random) { return (float)(int)(next_bits(random) >> 40) * (1.0f / 16777216.0f); }
INLINE int below(Random& random, int count) { return (int)((next_bits(random) >> 32) * (u64)count >> 32); }

// The sum of four uniforms, scaled to unit variance.
INLINE float gaussian(Random& random) {
    u64 bits = next_bits(random);
    int sum = (int)((bits & 0xFFFF) + (bits >> 16 & 0xFFFF) + (bits >> 32 & 0xFFFF) + (bits >> 48));
    return (float)(sum - 2 * 0xFFFF) * (1.7320508f / 65536.0f);
}

// -ln(u) of a uniform u, by the series of atanh on its mantissa.
INLINE float exponential(Random& random) {
    u32 bits = __float_as_uint(uniform(random) + 0.5f / 16777216.0f);
    float mantissa = __uint_as_float((bits & 0x007FFFFFu) | 0x3F800000u);
    float t = (mantissa - 1.0f) / (mantissa + 1.0f), tt = t * t;
    float logarithm = 2.0f * t * (1.0f + tt * (1.0f / 3.0f + tt * (1.0f / 5.0f + tt * (1.0f / 7.0f))));
    return (float)(127 - (int)(bits >> 23)) * 0.69314718f - logarithm;
}

// Metropolis-Hastings: true with probability min(1, exp(-rise / temperature)).
INLINE bool accepts(Random& random, float rise, float temperature) {
    const float hopeless = 18.0f;  // more than exponential() can return
    return rise <= 0.0f || (rise < hopeless * temperature && rise < temperature * exponential(random));
}
