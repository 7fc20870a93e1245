"""New links to choose from: between each site and its nearest others, or between every pair."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from core.data.errors import InputError
from core.io import limits
from core.io.build.drawn import without_false_rings
from core.io.build.geography import on_sphere, positions
from core.io.draft import Draft, DraftLink, Options, Report, counted, pair_of, some

_BLOCK = 64


def candidate_links(draft: Draft, options: Options, report: Report) -> list[DraftLink]:
    """A pair that already has a link or an offer gets no other: in the same duct it would not fail independently."""
    if not options.candidates:
        return []
    everyone, points = list(draft.site_names()), positions(draft.nodes)
    is_map = draft.coordinates in ("degrees", "km")
    pairs: Iterable[tuple[int, int]]
    if isinstance(options.candidates, str):
        names = list(points) if is_map and "length" not in options.link_defaults else everyone
        _check_size(len(names) * (len(names) - 1) // 2)
        pairs, rule = combinations(range(len(names)), 2), "between all sites"
    elif not points:
        raise InputError(
            "candidates: no site has coordinates, so none is nearest; "
            "give them with --nodes-file, or use --candidates all or --offers"
        )
    else:
        names, count = list(points), min(options.candidates, len(points) - 1)
        _check_size(len(names) * count // 2)
        vectors = [on_sphere(point) if draft.coordinates == "degrees" else point for point in points.values()]
        pairs = sorted({(min(pair), max(pair)) for pair in nearest_pairs(vectors, count)})
        rule = f"from each site to its {options.candidates} nearest{'' if is_map else ' in the drawing'}"
    linked = {pair_of(link) for link in draft.links}
    links = [
        DraftLink("candidate", names[i], names[j], is_candidate=True)
        for i, j in pairs
        if frozenset((names[i], names[j])) not in linked
    ]
    _check_size(len(links) + len(draft.links))
    links = without_false_rings(links, draft)
    report.notes.append(f"{counted(len(links), 'candidate link')}, {rule}, where there is no link yet")
    if len(names) < len(everyone):
        report.warn(f"no candidates at {some([n for n in everyone if n not in points])}: no coordinates")
    return links


def _check_size(links: int) -> None:
    if links > limits.LINKS.most:
        raise InputError(f"candidates: that makes over {limits.LINKS.most:,} links, which is the limit; ask for fewer")


def nearest_pairs(vectors: Sequence[Sequence[float]], count: int) -> Iterator[tuple[int, int]]:
    """Each index with those of its `count` nearest others.

    Points are sorted along their widest axis. For a block of them, their neighbours in that order bound
    how far the nearest can be, and only the slab within that bound is searched.
    """
    import numpy as np

    if count < 1:
        return
    points = np.array(vectors, dtype=float)
    axis = np.ptp(points, axis=0).argmax()
    order = points[:, axis].argsort(kind="stable")
    points = points[order]
    along, margin = points[:, axis], count + int(4 * (count * len(points)) ** 0.5)

    def squared_distances(block: range, low: int, high: int) -> "np.ndarray":
        squares = np.asarray(sum((column[block, None] - column[None, low:high]) ** 2 for column in points.T))
        squares[np.arange(len(block)), np.array(block) - low] = np.inf
        return squares

    for start in range(0, len(points), _BLOCK):
        block = range(start, min(start + _BLOCK, len(points)))
        low, high = max(start - margin, 0), block.stop + margin
        squares = squared_distances(block, low, high)
        reach = np.partition(squares, count - 1, axis=1)[:, count - 1] ** 0.5
        first = int(np.searchsorted(along, (along[block] - reach).min(), "right"))
        last = int(np.searchsorted(along, (along[block] + reach).max(), "left"))
        if first < low or last > high:
            low = min(low, first)
            squares = squared_distances(block, low, max(high, last))
        for i, row in zip(block, squares, strict=True):
            close = np.flatnonzero(row <= np.partition(row, count - 1)[count - 1])
            # Ties go to the site that the file lists first, so that every machine offers the same links.
            for j in close[np.lexsort((order[low + close], row[close]))[:count]]:
                yield int(order[i]), int(order[low + j])
