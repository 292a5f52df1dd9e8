// The whole sampler, in order. Both compilers start here.

#ifndef VECTORISE
#define VECTORISE
#endif

#include "common.cuh"
#include "boxes.cuh"
#include "layout_chain.cuh"
#include "layout_energy.cuh"
#include "layout_hull.cuh"
#include "layout_moves.cuh"
#include "layout_strategy.cuh"
#include "layout.cu"
#include "features.cu"
