"""Files that hold named arrays: which one is the design, and how it is laid out."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from core.files.about import described
from core.files.contents import Contents
from core.files.inference.arrange import points_of_array
from core.files.inference.candidates import CODEBOOK, LIKELY, UNLIKELY, likeliest, promise
from core.files.inference.groups import Group, find_groups, stem_and_number
from core.files.inference.label_arrays import (
    is_named_as_labels,
    labels_of,
    labels_of_each_user,
    places_by_label_arrays,
)
from core.files.inference.polar import from_polar
from core.files.matrix import Array, check_finite, shape_text
from core.files.options import Account, listed, numbered
from core.files.questions import AmbiguousFile
from core.model.constellation import ComplexArray
from core.model.errors import InputError


def choose(names: Mapping[str, str], kind: str, account: Account, remark: str = "") -> str:
    """The array or sheet to read, from names and their titles."""
    wanted = account.asked.variable
    if wanted is not None:
        alike = [name for name in names if name.casefold() == wanted.strip().casefold()]
        matches = [wanted] if wanted in names else alike
        if len(matches) != 1:
            raise InputError(
                f"The file has no {kind} of numbers named {wanted!r:.60}, only {listed(list(names))}."
            )
        return matches[0]
    if len(names) > 1:
        count = max(sum("+" not in name for name in names), 2)
        cause = f"The file holds {count} {kind}s that may be the points{remark}"
        raise AmbiguousFile(cause, "variable", "Which is meant?", names)
    return next(iter(names))


def points_of_variables(contents: Contents, account: Account) -> ComplexArray:
    """(K, M) or (N, M, J)."""
    groups = find_groups(contents.arrays)
    arrays = contents.arrays | {name: group.array for name, group in groups.items()}
    faults = contents.faults | _faults_of_groups(groups, contents.faults)
    if not arrays and not faults:
        raise contents.no_table() if contents.skipped else InputError("The file holds no array of numbers.")
    titles = {name: name for name in faults} | {n: f"{n} ({shape_text(a.shape)})" for n, a in arrays.items()}
    names = list(titles) if account.asked.variable else _candidates(arrays, groups, faults, contents)
    fault = next((faults[name] for name in names if name in faults), None)
    remark = f" ({fault[0].lower()}{fault[1:-1]})" if fault else ""
    if not account.asked.variable and all(name in faults for name in names):
        raise InputError(faults[names[0]])
    name = choose({name: titles[name] for name in names}, "array", account, remark)
    if name in faults:
        raise InputError(faults[name])
    account.variables = tuple(name for name in arrays if name not in faults)
    account.record(variable=name)
    if name in contents.symbol_maps:
        return _mapped(arrays[name], contents.symbol_maps[name], account)
    members = groups[name].members if name in groups else (name,)
    used = {*members, *(source for member in members for source in contents.sources.get(member, ()))}
    others = {n: a for n, a in contents.arrays.items() if n not in used and n not in faults}
    _note_choice(name, groups.get(name), others, contents, account)
    return with_labels(
        lambda inner: _points(name, arrays[name], groups.get(name), contents, inner), others, account
    )


def _mapped(points: Array, symbol_map: Array, account: Account) -> ComplexArray:
    """GNU Radio's modulator sends point `symbol_map[m]` for label m, but its soft decoder takes that
    number for the label of point m. The two agree only if the map is its own inverse."""
    meaning, counting = account.asked.labels, np.arange(len(symbol_map))
    if meaning is None and (symbol_map[symbol_map] != counting).any():
        choices = {
            "order": "As the Constellation Modulator reads it: entry i is the point that has label i",
            "index": "As the Soft Decoder reads it: entry i is the label of point i",
            "ignore": "Without the map",
        }
        cause = "GNU Radio's blocks read this symbol map in different ways"
        raise AmbiguousFile(cause, "labels", "Which is meant?", choices)
    account.record(labels=meaning or "order")
    if meaning in ("none", "ignore") or (symbol_map == counting).all():
        return points
    account.record("Put the points in the order of the symbol map.")
    return points[:, symbol_map.argsort() if meaning == "index" else symbol_map]


def _faults_of_groups(groups: dict[str, Group], faults: dict[str, str]) -> dict[str, str]:
    """A group is not known if a member is not, or a user who would be one."""
    found = {}
    for name, group in groups.items():
        stem = stem_and_number(group.members[0])[0] if group.array.ndim == 3 else None
        for other, fault in faults.items():
            if other in group.members or stem_and_number(other)[0] == stem:
                found[name] = fault
    return found


def _candidates(
    arrays: dict[str, Array], groups: dict[str, Group], faults: dict[str, str], contents: Contents
) -> list[str]:
    """The names among which the user would have to choose."""
    if maps := contents.symbol_maps:
        return list({(arrays[name].tobytes(), maps[name].tobytes()): name for name in maps}.values())
    members = {member for group in groups.values() if "maybe" not in group.kind for member in group.members}
    whole = {name: array for name, array in arrays.items() if name not in members}
    unsure = [name for name, group in groups.items() if "maybe" in group.kind]
    sure = {name: array for name, array in whole.items() if name not in unsure}
    points = {n: a for n, a in sure.items() if not is_named_as_labels(n, a) and not labels_of(a)}
    sources = contents.sources | {
        name: frozenset().union(*(contents.sources.get(member, ()) for member in group.members))
        for name, group in groups.items()
        if contents.sources
    }
    for name, used in sources.items():  # what is computed from all of a group's members is computed from it
        sources[name] = used | {other for other, group in groups.items() if used >= set(group.members)}
    names = likeliest(points or whole, sources) if whole else []
    best = max((promise(arrays[name]) for name in names), default=UNLIKELY)
    names += _rivals(names, whole, faults) if contents.sources else []
    unread = [name for name in faults if name not in arrays]
    if unread and best < CODEBOOK:
        return unread + names if best == LIKELY else unread
    if contents.sources and best == UNLIKELY and contents.skipped.get(""):
        raise contents.no_table()
    enough = {"maybe users": any, "maybe parts": all}
    offered = [name for name in unsure if enough[groups[name].kind](m in names for m in groups[name].members)]
    return offered + [name for name in names if name not in unsure]


def _rivals(names: list[str], arrays: dict[str, Array], faults: dict[str, str]) -> list[str]:
    """What the same variables hold in the other branches of an undecided choice, such as `C (line 7)`."""
    stems, found = {name.partition(" (")[0] for name in names}, list[str]()
    for name, array in arrays.items():
        if name in stems or (name.partition(" (")[0] in stems and promise(array) > UNLIKELY):
            alike = [other for other in names + found if (other in faults) == (name in faults)]
            found += [] if any(np.array_equal(array, arrays[other]) for other in alike) else [name]
    return found


def _note_choice(
    name: str, group: Group | None, others: dict[str, Array], contents: Contents, account: Account
) -> None:
    if group and "users" in group.kind:
        account.record(f"Took {listed(list(group.members))} as the users of one codebook.")
    if group and "parts" in group.kind:
        account.record(f"Took {listed(list(group.members))} as the real and imaginary parts.")
    left = [other for other, array in others.items() if not labels_of(array)]
    computed = contents.sources.get(name, frozenset()) & contents.arrays.keys()
    if account.asked.variable is None and (left or computed):
        left_out = f", and left out {listed(left, most=6)}" if left else ""
        account.record(f"Took {listed([name])} as the points{left_out}.")
    members = group.members if group else [name]
    lines = sorted({line for member in members for line in contents.skipped.get(member, ())})
    if lines:
        where = numbered("line", list(map(str, lines)), most=6)
        account.record(f"Skipped {where}, where {listed([name])} is used in a way that cannot be evaluated.")


def _points(
    name: str, array: Array, group: Group | None, contents: Contents, account: Account
) -> ComplexArray:
    asked = account.asked
    if group and group.kind == "polar":
        array = from_polar(array.real, array.imag, account, (group.members[0], group.members[1]))
    shape = described(contents.about).get("shape")
    if shape == [*array.shape, 1]:  # MATLAB drops a last axis of length 1
        array = array[..., None]
    own = (shape == list(array.shape) and array.ndim in (2, 3)) or (group and "users" in group.kind)
    if own and asked.orientation != "rows" and asked.axes in (None, "nmj") and asked.users in (None, 1):
        check_finite(array)
        account.record(**({"orientation": "columns"} if array.ndim == 2 else {"axes": "nmj"}))
        return array.astype(complex)
    return points_of_array(array, account)


def with_labels(
    read: Callable[[Account], ComplexArray], others: Mapping[str, Array], account: Account
) -> ComplexArray:
    """The points that `read` gives, ordered by the labels among the `others` unless they have their own."""
    asked = account.asked
    beside = asked.label_variable or (asked.label_column is None and any(map(labels_of, others.values())))
    if beside and asked.labels in ("bits", "index", "order"):
        account.asked = replace(asked, labels=None)
    points = read(account)
    account.asked = asked
    own = account.applied.labels not in (None, "none") and (account.applied.label_column or not beside)
    if asked.labels in ("none", "ignore") or (own and not asked.label_variable):
        account.record(labels=account.applied.labels if own else asked.labels)
        return points
    if points.ndim == 3 and (own_labels := labels_of_each_user(others, *points.shape[1:])):
        users = zip(points.transpose(2, 0, 1), own_labels, strict=True)
        return np.stack([_ordered(user, labels, account) for user, labels in users], axis=2)
    return _ordered(points, others, account)


def _ordered(points: ComplexArray, arrays: Mapping[str, Array], account: Account) -> ComplexArray:
    places = places_by_label_arrays(arrays, points.shape[1], account)
    return points if places is None else points[:, places.argsort()]
