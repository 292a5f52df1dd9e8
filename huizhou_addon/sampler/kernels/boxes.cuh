// Houses, stretches of road and edges of water are all turned boxes, so one pair test serves.
// The box round a house of another shape tells whether its pieces need a closer look.

struct Box { float x, y, cos, sin, half_width, half_depth; };

// The pair test runs over this many boxes at a time; lists are padded to a multiple of it.
const int LANES = 8;
const float FAR_AWAY = 1.0e6f;

INLINE Box nowhere() { Box box = {FAR_AWAY, FAR_AWAY, 1.0f, 0.0f, 0.0f, 0.0f}; return box; }

// Boxes stored by column, so that loops over them vectorise.
enum Column { X, Y, COS, SIN, HALF_WIDTH, HALF_DEPTH, KIND, COLUMNS };
struct BoxList { float* values; int capacity; };

INLINE float* column(const BoxList& list, int which) { return list.values + which * list.capacity; }
INLINE int padded(int count) { return (count + LANES - 1) / LANES * LANES; }

INLINE Box box_at(const BoxList& list, int i) {
    Box box = {column(list, X)[i], column(list, Y)[i], column(list, COS)[i], column(list, SIN)[i],
               column(list, HALF_WIDTH)[i], column(list, HALF_DEPTH)[i]};
    return box;
}

INLINE void put_box(const BoxList& list, int i, const Box& box) {
    column(list, X)[i] = box.x;
    column(list, Y)[i] = box.y;
    column(list, COS)[i] = box.cos;
    column(list, SIN)[i] = box.sin;
    column(list, HALF_WIDTH)[i] = box.half_width;
    column(list, HALF_DEPTH)[i] = box.half_depth;
}

// By value: a choice between addresses would put both boxes on a card's stack.
INLINE Box either(bool is_first, const Box a, const Box b) {
    Box box = b;
    if (is_first) box = a;
    return box;
}

INLINE float radius_of(const Box& box) { return sqrtf(box.half_width * box.half_width + box.half_depth * box.half_depth); }

INLINE Box in_frame_of(const Box& frame, const Box& box) {
    float dx = box.x - frame.x, dy = box.y - frame.y;
    Box seen = {dx * frame.cos + dy * frame.sin, dy * frame.cos - dx * frame.sin, box.cos * frame.cos + box.sin * frame.sin,
                box.sin * frame.cos - box.cos * frame.sin, box.half_width, box.half_depth};
    return seen;
}

// The gaps between two boxes along each one's axes. Swapping the boxes gives the same bits.
struct Gaps { float own_width, own_depth, other_width, other_depth, skew; };

INLINE Gaps gaps_between(const Box& a, const Box& b) {
    float dx = b.x - a.x, dy = b.y - a.y;
    float cos = fabsf(a.cos * b.cos + a.sin * b.sin), sin = fabsf(a.cos * b.sin - a.sin * b.cos);
    Gaps gaps = {
        fabsf(dx * a.cos + dy * a.sin) - (a.half_width + (b.half_width * cos + b.half_depth * sin)),
        fabsf(dy * a.cos - dx * a.sin) - (a.half_depth + (b.half_width * sin + b.half_depth * cos)),
        fabsf(dx * b.cos + dy * b.sin) - (b.half_width + (a.half_width * cos + a.half_depth * sin)),
        fabsf(dy * b.cos - dx * b.sin) - (b.half_depth + (a.half_width * sin + a.half_depth * cos)),
        lesser(cos, sin),  // the sine of the angle by which they miss being square
    };
    return gaps;
}

// Negative when the boxes overlap: then it is the depth, which unlike the shared area still
// slopes when one box lies inside the other.
INLINE float separation(const Gaps& gaps) {
    return greater(greater(gaps.own_width, gaps.own_depth), greater(gaps.other_width, gaps.other_depth));
}

// The separation, and the direction in which `a` gains it fastest.
struct Contact { float separation, x, y; };

INLINE Contact contact_between(const Box& a, const Box& b) {
    Gaps gaps = gaps_between(a, b);
    float most = separation(gaps);
    bool others = most == gaps.other_width || most == gaps.other_depth;
    bool wide = others ? most == gaps.other_width : most == gaps.own_width;
    float cos = others ? b.cos : a.cos, sin = others ? b.sin : a.sin;
    float x = wide ? cos : -sin, y = wide ? sin : cos;
    float away = sign_of((a.x - b.x) * x + (a.y - b.y) * y);
    Contact contact = {most, x * away, y * away};
    return contact;
}

// Turned by atan(tangent).
INLINE Box turned(Box box, float tangent) {
    float cos = box.cos - tangent * box.sin, sin = box.sin + tangent * box.cos;
    float scale = 1.0f / sqrtf(cos * cos + sin * sin);
    box.cos = cos * scale;
    box.sin = sin * scale;
    return box;
}

INLINE Box quartered(Box box, int quarters) {
    for (int i = 0; i < quarters; ++i) {
        float cos = -box.sin;
        box.sin = box.cos;
        box.cos = cos;
    }
    return box;
}

// Turned the least that makes it square to a direction.
INLINE Box squared_to(Box box, float cos, float sin) {
    float along = box.cos * cos + box.sin * sin, across = box.sin * cos - box.cos * sin;
    bool parallel = fabsf(along) >= fabsf(across);
    box.cos = parallel ? sign_of(along) * cos : -sign_of(across) * sin;
    box.sin = parallel ? sign_of(along) * sin : sign_of(across) * cos;
    return box;
}

// Whether the straight way between two centres crosses the long axis of `edge`.
INLINE bool crosses(const Box& from, const Box& to, const Box& edge) {
    float from_side = (from.y - edge.y) * edge.cos - (from.x - edge.x) * edge.sin;
    float to_side = (to.y - edge.y) * edge.cos - (to.x - edge.x) * edge.sin;
    if ((from_side < 0.0f) == (to_side < 0.0f)) return false;
    float t = from_side / (from_side - to_side);
    float x = from.x + t * (to.x - from.x) - edge.x, y = from.y + t * (to.y - from.y) - edge.y;
    return fabsf(x * edge.cos + y * edge.sin) <= edge.half_width;
}
