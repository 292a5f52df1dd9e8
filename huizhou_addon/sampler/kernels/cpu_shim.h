// What a C++ compiler lacks to build the CUDA source.

struct ThreadIndex { unsigned x; };
static thread_local ThreadIndex blockIdx, blockDim, threadIdx;

#define __device__
#define __forceinline__ inline __attribute__((always_inline))
#define __global__
#define fabsf __builtin_fabsf
#define sqrtf __builtin_sqrtf

// The loop that follows writes nothing that it reads.
#ifdef __clang__
#define VECTORISE _Pragma("clang loop vectorize(assume_safety) interleave_count(1)")
#else
#define VECTORISE _Pragma("GCC ivdep")
#endif

// Long functions and loops are not copied out wherever they are used, which would take minutes to compile.
#define APART static __attribute__((noinline))
#define ALWAYS_APART APART
#define ROLLED _Pragma("GCC unroll 1")

static inline unsigned __float_as_uint(float value) { unsigned bits; __builtin_memcpy(&bits, &value, 4); return bits; }
static inline float __uint_as_float(unsigned bits) { float value; __builtin_memcpy(&value, &bits, 4); return value; }
