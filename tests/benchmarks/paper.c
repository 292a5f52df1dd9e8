// The layout method of Li et al. 2017, for comparison: 192 chains of 241 temperatures with 30 moves
// each, on the energy of eqs. 3 to 7. The paper gives no weights or step sizes, so those are ours.
// A move recomputes only the moved house's terms, far pairs skip the clipping, and every core is used.

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { CHAINS = 192, TEMPERATURES = 241, MOVES = 30 };
static const float OVERLAP = 20.0f, ROAD = 1.0f, ROTATION = 10.0f, SHIFT = 1.5f, TURN = 0.15f;

typedef struct { float x, y; } Point;
typedef struct { float x, y, heading, width, depth, locked; } House;
typedef struct { Point from, to; float width; } Road;
typedef struct { Point corners[4], along; float radius; } Shape;
typedef struct { int houses, roads, boundary_points, water_points; const Road* road; const Point *boundary, *water; } Site;

static float side(Point a, Point b, Point p) { return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x); }

// Sutherland-Hodgman, against a convex anticlockwise polygon.
static float shared_area(const Point* corners, const Point* clip, int clip_points) {
    Point buffers[2][128], *in = buffers[0], *out = buffers[1];
    int count = 4;
    memcpy(in, corners, sizeof(Point[4]));
    for (int edge = 0; edge < clip_points && count; ++edge) {
        Point a = clip[edge], b = clip[edge + 1 == clip_points ? 0 : edge + 1];
        int kept = 0;
        for (int i = 0; i < count; ++i) {
            Point p = in[i], q = in[i + 1 == count ? 0 : i + 1];
            float sp = side(a, b, p), sq = side(a, b, q);
            if (sp >= 0) out[kept++] = p;
            if (sp * sq < 0) out[kept++] = (Point){p.x + (q.x - p.x) * sp / (sp - sq), p.y + (q.y - p.y) * sp / (sp - sq)};
        }
        Point* swap = in; in = out; out = swap;
        count = kept;
    }
    float area = 0;
    for (int i = 2; i < count; ++i) area += side(in[0], in[i - 1], in[i]);
    return area / 2;
}

static float squared_distance(Point p, const Road* road) {
    float dx = road->to.x - road->from.x, dy = road->to.y - road->from.y, px = p.x - road->from.x, py = p.y - road->from.y;
    float t = fminf(fmaxf((px * dx + py * dy) / (dx * dx + dy * dy), 0), 1);
    return (px - t * dx) * (px - t * dx) + (py - t * dy) * (py - t * dy);
}

static Shape shape_of(const House* house) {
    float c = cosf(house->heading), s = sinf(house->heading);
    Shape shape = {.along = {c, s}, .radius = hypotf(house->width, house->depth) / 2};
    for (int k = 0; k < 4; ++k) {
        float u = (k == 1 || k == 2 ? 0.5f : -0.5f) * house->width, v = (k > 1 ? 0.5f : -0.5f) * house->depth;
        shape.corners[k] = (Point){house->x + u * c - v * s, house->y + u * s + v * c};
    }
    return shape;
}

// The terms that depend on one house alone: boundary, water, roads and rotation.
static float own_energy(const Site* site, const House* house, const Shape* shape) {
    float overlap = 0, distance = 0, rotation = 0;
    if (site->boundary_points) overlap += house->width * house->depth - shared_area(shape->corners, site->boundary, site->boundary_points);
    if (site->water_points) overlap += shared_area(shape->corners, site->water, site->water_points);
    const Road* nearest = NULL;
    float least = 1e30f;
    for (const Road* road = site->road; road < site->road + site->roads; ++road) {
        float x = 1e30f, w = road->width, d = sqrtf(squared_distance((Point){house->x, house->y}, road));
        for (int k = 0; k < 4; ++k) x = fminf(x, squared_distance(shape->corners[k], road));
        x = sqrtf(x);
        int on_left = 0;
        for (int k = 0; k < 4 && d < shape->radius; ++k) on_left += side(road->from, road->to, shape->corners[k]) > 0;
        distance += on_left % 4 || x < w / 2 ? w / 2 + shape->radius - d : x <= w ? x - w / 2 : w / 2 + logf(1 + x - w);
        if (d < least) least = d, nearest = road;
    }
    if (nearest) {
        float dx = nearest->to.x - nearest->from.x, dy = nearest->to.y - nearest->from.y;
        float angle = acosf(fminf(fabsf(dx * shape->along.x + dy * shape->along.y) / hypotf(dx, dy), 1));
        rotation = fminf(angle, (float)M_PI_2 - angle);
    }
    return OVERLAP * overlap + ROAD * distance + ROTATION * rotation;
}

static float pair_energy(const House* houses, const Shape* shapes, int i, int j) {
    float dx = houses[i].x - houses[j].x, dy = houses[i].y - houses[j].y, reach = shapes[i].radius + shapes[j].radius;
    return i != j && dx * dx + dy * dy < reach * reach ? OVERLAP * shared_area(shapes[i].corners, shapes[j].corners, 4) : 0;
}

static double whole_energy(const Site* site, const House* houses, const Shape* shapes) {
    double sum = 0;
    for (int i = 0; i < site->houses; ++i) {
        sum += own_energy(site, houses + i, shapes + i);
        for (int j = 0; j < i; ++j) sum += pair_energy(houses, shapes, i, j);
    }
    return sum;
}

float energy(const Site* site, const House* houses) {
    Shape shapes[site->houses];
    for (int i = 0; i < site->houses; ++i) shapes[i] = shape_of(houses + i);
    return whole_energy(site, houses, shapes);
}

static float uniform(uint64_t* state) {
    *state = *state * 6364136223846793005ull + 1442695040888963407ull;
    return ((*state >> 40) + 0.5f) / 16777216.0f;
}

static float gaussian(uint64_t* state) { return sqrtf(-2 * logf(uniform(state))) * cosf(2 * (float)M_PI * uniform(state)); }

// Row i of a chain's table of terms: house i's overlap with each other house, and its own terms on the diagonal.
static void fill_row(const Site* site, const House* houses, const Shape* shapes, int i, float* row) {
    for (int j = 0; j < site->houses; ++j) row[j] = pair_energy(houses, shapes, i, j);
    row[i] = own_energy(site, houses + i, shapes + i);
}

// Anneals the houses in place. Returns their energy as the sum of the accepted changes.
static double anneal(const Site* site, House* houses, uint64_t state) {
    int count = site->houses;
    Shape shapes[count];
    float row[count], (*terms)[count] = malloc(sizeof(float[count][count])), temperature = 20;
    for (int i = 0; i < count; ++i) shapes[i] = shape_of(houses + i);
    for (int i = 0; i < count; ++i) fill_row(site, houses, shapes, i, terms[i]);
    double now = whole_energy(site, houses, shapes);
    for (int step = 0; step < TEMPERATURES; ++step, temperature *= 0.97f)
        for (int move = 0; move < MOVES; ++move) {
            int i = (int)(uniform(&state) * count) % count;
            if (houses[i].locked) continue;
            House old_house = houses[i];
            Shape old_shape = shapes[i];
            if (uniform(&state) < 0.5f) houses[i].heading += TURN * gaussian(&state);
            else houses[i].x += SHIFT * gaussian(&state), houses[i].y += SHIFT * gaussian(&state);
            shapes[i] = shape_of(houses + i);
            fill_row(site, houses, shapes, i, row);
            float change = 0;
            for (int j = 0; j < count; ++j) change += row[j] - terms[i][j];
            if (change < -temperature * logf(uniform(&state))) {
                now += change;
                for (int j = 0; j < count; ++j) terms[i][j] = terms[j][i] = row[j];
            } else houses[i] = old_house, shapes[i] = old_shape;
        }
    free(terms);
    return now;
}

// Returns the energy that the best chain tracked, for the caller to check against `energy`.
float solve(const Site* site, const House* sketch, House* best) {
    double best_energy = 1e30;
#pragma omp parallel for schedule(dynamic)
    for (int chain = 0; chain < CHAINS; ++chain) {
        House houses[site->houses];
        memcpy(houses, sketch, sizeof houses);
        double now = anneal(site, houses, 0x9E3779B97F4A7C15ull * (chain + 1));
#pragma omp critical
        if (now < best_energy) best_energy = now, memcpy(best, houses, sizeof houses);
    }
    return best_energy;
}
