"""Strategies that spoil a file: its bytes, or one value in its tree of keys."""

import datetime
from copy import deepcopy

from hypothesis import strategies as st

EXTREMES = ["0", "-0", "-1", "1e-320", "1e308", "-1e308", "1e999", "9" * 20, "9" * 400, "9" * 5000]
SCRAPS = [
    *EXTREMES,
    *"0123456789.,;:|/\\-+eE#%\"'()[]{}<>&= \t\n\r\0²٣−ñ\ufeff",
    *("", "nan", "inf", "null", "#N/A", "\n\n", "\n#", "sep=", "\\ud800", "&#0;", "[" * 1500),
]
JUNK = [
    *("", " ", "none", "all", ".", "A", "A-1", "0 m", "-1 m", "1e9 m", "1e308 m", "nan m", "a\0"),
    *("C30", "M15", "1 x 1 m", "4 #3", "1..9", "{x}", "1" * 5000),
    *(0, 1, -1, 10**30, 10**400, 1.5, 1e308, 5e-324, float("nan"), float("inf"), True),
    *([], {}, [[]], [{}], [0], ["A-1"], ["A-1", "A-1"], {"x": 1}, [{"section": "none"}]),
    datetime.date(1985, 9, 19),
]

_SHARE = st.integers(0, 1000).map(lambda whole: whole / 1000)
_PUT = st.sampled_from(SCRAPS).map(str.encode) | st.binary(max_size=3) | _SHARE
EDITS = st.lists(st.tuples(_SHARE, st.sampled_from([0, 1, 1, 2, 5, 30, 10**6]), _PUT), max_size=3)


def edited(content, edits):
    """Each edit cuts some bytes at a place, and puts there others or a piece of the file itself."""
    for where, cut, put in edits:
        start = int(where * len(content))
        piece = put if isinstance(put, bytes) else content[int(put * len(content)) :][:60]
        content = content[:start] + piece + content[start + cut :]
    return content


def places(node, path=()):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield (*path, key)
            yield from places(child, (*path, key))


def changed(tree, path, junk):
    """None deletes the value."""
    tree = parent = deepcopy(tree)
    for key in path[:-1]:
        parent = parent[key]
    if junk is None:
        del parent[path[-1]]
    else:
        parent[path[-1]] = junk
    return tree


def with_one_change(tree):
    junk = st.none() | st.sampled_from(JUNK) | st.text("AB12-+,. mx#@{}", max_size=8)
    return st.builds(changed, st.just(tree), st.sampled_from(list(places(tree))), junk)
