"""Union-find over the numbers 0 to n - 1."""

from collections.abc import Iterable


class DisjointSets:
    def __init__(self, count: int, pairs: Iterable[tuple[int, int]] = ()) -> None:
        self._parent = list(range(count))
        self._size = [1] * count
        for first, second in pairs:
            self.join(first, second)

    def root(self, item: int) -> int:
        parent = self._parent
        while parent[item] != item:
            parent[item] = parent[parent[item]]
            item = parent[item]
        return item

    def size(self, item: int) -> int:
        return self._size[self.root(item)]

    def join(self, first: int, second: int) -> int:
        """Merge two items' sets, and return the root of the whole."""
        large, small = self.root(first), self.root(second)
        if large != small:
            if self._size[large] < self._size[small]:
                large, small = small, large
            self._parent[small] = large
            self._size[large] += self._size[small]
        return large

    def groups(self) -> list[list[int]]:
        """The sets, in the order of their least members."""
        by_root: dict[int, list[int]] = {}
        for item in range(len(self._parent)):
            by_root.setdefault(self.root(item), []).append(item)
        return list(by_root.values())
