// The CPU library: each kernel as a worker that takes threads off a shared counter.
// Arguments arrive as CUDA's launch takes them, as a list of pointers to values.

#include "cpu_shim.h"

namespace baseline {
#include "sampler.cu"
}

// Once more, for wider vectors. The kernels have C's linkage, so they need other names.
#define anneal_layout anneal_layout_wide
#define sample_features sample_features_wide
#if defined(__x86_64__) && defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#elif defined(__x86_64__)
#pragma GCC push_options
#pragma GCC target("avx2")
#endif
namespace wide {
#include "sampler.cu"
}
#if defined(__x86_64__) && defined(__clang__)
#pragma clang attribute pop
#elif defined(__x86_64__)
#pragma GCC pop_options
#endif
#undef anneal_layout
#undef sample_features

#ifdef _WIN32
#define EXPORT extern "C" __declspec(dllexport)
#else
#define EXPORT extern "C" __attribute__((visibility("default")))
#endif

template <class... Left> struct Unpack {
    template <class Kernel, class... Values> INLINE void into(Kernel kernel, void**, Values... values) { kernel(values...); }
};
template <class Next, class... Left> struct Unpack<Next, Left...> {
    template <class Kernel, class... Values> INLINE void into(Kernel kernel, void** arguments, Values... values) {
        Unpack<Left...>::into(kernel, arguments + 1, values..., *static_cast<Next*>(*arguments));
    }
};

template <class... Parameters>
INLINE void work(void (*kernel)(Parameters...), void** arguments, int threads, int* counter) {
    blockDim.x = 1;
    for (int thread; (thread = __atomic_fetch_add(counter, 1, __ATOMIC_RELAXED)) < threads;) {
        blockIdx.x = (unsigned)thread;
        Unpack<Parameters...>::into(kernel, arguments);
    }
}

#ifdef __x86_64__
#include <cpuid.h>

EXPORT int has_avx2() {
    const unsigned vector_registers = 6;
    unsigned a, b, c, d;
    if (!__get_cpuid(1, &a, &b, &c, &d) || !(c & bit_OSXSAVE)) return 0;
    __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    return (a & vector_registers) == vector_registers && __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_AVX2);
}
#else
EXPORT int has_avx2() { return 0; }
#endif

#define WORKERS(kernel)                                                          \
    EXPORT void kernel##_baseline(void** arguments, int threads, int* counter) { \
        work(baseline::kernel, arguments, threads, counter);                     \
    }                                                                            \
    EXPORT void kernel##_avx2(void** arguments, int threads, int* counter) {     \
        work(wide::kernel##_wide, arguments, threads, counter);                  \
    }

WORKERS(anneal_layout)
WORKERS(sample_features)
