// A house that is no rectangle is a few convex pieces, each in a box of its own.

const int PIECE_CORNERS = 8;
const int SQUARE = 0;         // the first piece, which fills its box
const float THINNEST = 1e-4f;  // the box of a shore has no depth, but its ends must face some way

// Its box is in the house's, and its corners are in its own; both run from -1 to 1, so a house can be resized.
// The corners go anticlockwise, each with the edge that it starts. The last is repeated to fill the list.
struct Piece {
    float x, y, half_width, half_depth;
    int fills_box;
    float corner_x[PIECE_CORNERS], corner_y[PIECE_CORNERS], edge_x[PIECE_CORNERS], edge_y[PIECE_CORNERS];
};

struct Form {
    int first_piece, pieces;
    float heart_x, heart_y;  // a point inside it, which the centre of a U's box is not
};

INLINE Box part_of(Box box, float x, float y, float width_share, float depth_share) {
    float along = x * box.half_width, across = y * box.half_depth;
    box.x += along * box.cos - across * box.sin;
    box.y += along * box.sin + across * box.cos;
    box.half_width = greater(box.half_width * width_share, THINNEST);
    box.half_depth = greater(box.half_depth * depth_share, THINNEST);
    return box;
}

INLINE Box box_of(const Piece& piece, const Box& house) { return part_of(house, piece.x, piece.y, piece.half_width, piece.half_depth); }
INLINE Box heart_of(const Form& form, const Box& house) { return part_of(house, form.heart_x, form.heart_y, 0.0f, 0.0f); }

// How far all of one piece lies beyond edge k of another, and the way in through that edge, in the frame of `a`.
// `b` is given in that frame too.
INLINE Contact beyond_edge(const Piece& own, const Box& a, int k, const Piece& other, const Box& b) {
    float x = own.edge_y[k] * a.half_depth, y = -own.edge_x[k] * a.half_width;
    float scale = 1.0f / sqrtf(x * x + y * y);
    x *= scale;
    y *= scale;
    float along = (x * b.cos + y * b.sin) * b.half_width, across = (y * b.cos - x * b.sin) * b.half_depth;
    float least = FAR_AWAY;
    for (int j = 0; j < PIECE_CORNERS; ++j) least = lesser(least, along * other.corner_x[j] + across * other.corner_y[j]);
    Contact contact = {least + x * (b.x - own.corner_x[k] * a.half_width) + y * (b.y - own.corner_y[k] * a.half_depth), -x, -y};
    return contact;
}

INLINE float beyond(const Piece& own, const Box& a, const Piece& other, const Box& b) {
    const Box seen = in_frame_of(a, b);
    float most = -FAR_AWAY;
    VECTORISE
    for (int k = 0; k < PIECE_CORNERS; ++k) most = greater(most, beyond_edge(own, a, k, other, seen).separation);
    return most;
}

// The two pieces that are closest, or overlap most deeply. If none are within `reach`, that is the gap.
struct Closest { float gap; int own, other; };

ALWAYS_APART Closest closest_pieces(const Piece* pieces, const Form& own, Box a, const Form& other, Box b, float reach) {
    Closest closest = {reach, -1, -1};
    for (int i = own.first_piece; i < own.first_piece + own.pieces; ++i) {
        const Box first = box_of(pieces[i], a);
        for (int j = other.first_piece; j < other.first_piece + other.pieces; ++j) {
            const Box second = box_of(pieces[j], b);
            float gap = separation(gaps_between(first, second));
            if (gap < closest.gap && !(pieces[i].fills_box && pieces[j].fills_box))
                gap = greater(gap, greater(beyond(pieces[i], first, pieces[j], second), beyond(pieces[j], second, pieces[i], first)));
            if (gap < closest.gap) { closest.gap = gap; closest.own = i; closest.other = j; }
        }
    }
    return closest;
}

ALWAYS_APART Contact contact_of_pieces(const Piece& own, Box own_house, const Piece& other, Box other_house) {
    const Box a = box_of(own, own_house), b = box_of(other, other_house);
    Contact best = contact_between(a, b);
    ROLLED
    for (int k = 0; k < 2 * PIECE_CORNERS; ++k) {
        bool is_own = k < PIECE_CORNERS;
        const Box from = either(is_own, a, b), to = either(is_own, b, a);
        Contact edge = beyond_edge(is_own ? own : other, from, k % PIECE_CORNERS, is_own ? other : own, in_frame_of(from, to));
        float way = is_own ? 1.0f : -1.0f;
        Contact contact = {edge.separation, way * (edge.x * from.cos - edge.y * from.sin), way * (edge.x * from.sin + edge.y * from.cos)};
        if (contact.separation > best.separation) best = contact;
    }
    return best;
}
