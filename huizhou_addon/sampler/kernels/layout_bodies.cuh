// Houses that share walls move as one body. Each keeps its own wishes, and the body's energy is their sum.

// `box`, moved as `from` was moved to `to`.
INLINE Box carried(const Box& box, const Box& from, const Box& to) {
    const Box seen = in_frame_of(from, box);
    Box moved = {to.x + (seen.x * to.cos - seen.y * to.sin), to.y + (seen.x * to.sin + seen.y * to.cos),
                 seen.cos * to.cos - seen.sin * to.sin, seen.cos * to.sin + seen.sin * to.cos, box.half_width, box.half_depth};
    return moved;
}

// Always from where the members started, so that no rounding gathers between them.
INLINE Box member_at(const Chain& chain, int first, int member, const Box& leader) {
    return member == first ? leader : carried(chain.starts[member], chain.starts[first], leader);
}

APART void place_body(const Chain& chain, int first, const Box& leader) {
    for (int member = first; member < first + chain.wishes[first].members; ++member)
        put_box(chain.all, member, member_at(chain, first, member, leader));
}

INLINE bool body_may_travel(const Chain& chain, int first, const Box& from, const Box& to) {
    for (int member = first; member < first + chain.wishes[first].members; ++member)
        if (!may_travel(chain, member, member_at(chain, first, member, from), member_at(chain, first, member, to))) return false;
    return true;
}

struct Strain { Energy energy; int worst; };  // and the member that overlaps most

// Of a body where it stands, without the hull.
INLINE Strain body_strain(Chain& chain, int first) {
    Strain strain = {{0, 0, 0}, first};
    i64 most = 0;
    for (int member = first; member < first + chain.wishes[first].members; ++member) {
        const Box box = box_at(chain.all, member);
        look_around(chain, member, box);
        const Energy energy = house_energy(chain, box);
        strain.energy = strain.energy + energy;
        if (energy.hard > most) { most = energy.hard; strain.worst = member; }
    }
    return strain;
}

// One member proposes a move as if it stood alone, and carries the rest. Returns the change of energy.
APART Energy visit_body(Chain& chain, int first, Random& random, const Sweep& sweep, float shifts) {
    const int members = chain.wishes[first].members;
    Box leader = box_at(chain.all, first), moved = leader;
    take_hull(chain, first);
    Strain now = {{0, 0, 0}, first};
    Energy before = now.energy;
    // The first turn only weighs the body where it stands.
    ROLLED
    for (int move = 0; move <= MOVES_PER_VISIT; ++move) {
        if (move > 0) {
            int member = now.energy.hard > 0 && below(random, 2) ? now.worst : first + below(random, members);
            const Box box = member_at(chain, first, member, leader);
            look_around(chain, member, box);
            moved = proposal(chain, box, now.energy, random, sweep, shifts);
            moved = turned(carried(chain.starts[first], chain.starts[member], moved), 0.0f);
            if (!chain.rules.turns) { moved.cos = leader.cos; moved.sin = leader.sin; }
        }
        place_body(chain, first, moved);
        Strain then = body_strain(chain, first);
        then.energy.soft += hull_energy(chain, first, moved);
        if (move == 0) before = then.energy;
        if (move == 0 || (accepts(random, weighed(then.energy - now.energy, sweep), sweep.temperature)
                          && body_may_travel(chain, first, leader, moved))) {
            leader = moved;
            now = then;
        }
    }
    place_body(chain, first, leader);
    return now.energy - before;
}
