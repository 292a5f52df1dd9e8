// The whole sampler, in order. Both compilers start here.

#ifndef VECTORISE
#define VECTORISE
#define ROLLED _Pragma("unroll 1")
// A card can call a function without a stack only if all that it is given fits in registers.
#define APART INLINE
#define ALWAYS_APART static __device__ __noinline__
#endif

#include "common.cuh"
#include "boxes.cuh"
#include "outlines.cuh"
#include "layout_chain.cuh"
#include "layout_energy.cuh"
#include "layout_hull.cuh"
#include "layout_moves.cuh"
#include "layout_bodies.cuh"
#include "layout_strategy.cuh"
#include "layout.cu"
#include "features.cu"
