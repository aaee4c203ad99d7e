"""The first release's Matcher was a plain Python class. What that allowed must keep working."""

import copy
import gc
import inspect
import pickle
import weakref
from unittest import mock

import pytest

from hayfork import Matcher

ANSWERS = {"find": (1, 3, 0), "find_all": [(1, 3, 0), (4, 6, 0)], "count": 2, "tally": [2]}
TEXT = "-ab-ab"


class Slotted:
    __slots__ = ("label",)


@pytest.mark.parametrize("other", [dict, list, Exception, Slotted])
@pytest.mark.parametrize("is_first", [True, False])
def test_a_subclass_may_have_any_other_base(other, is_first):
    class Both(*((Matcher, other) if is_first else (other, Matcher))):
        def __init__(self):
            Matcher.__init__(self, "ab")

    both = Both()
    both.label = "mine"
    assert (both.find_all(TEXT), both.contains(TEXT), both.label) == (
        ANSWERS["find_all"], True, "mine")


@pytest.mark.parametrize("name, answer", ANSWERS.items())
def test_methods_are_those_of_a_python_class(name, answer):
    matcher = Matcher("ab")
    function, method = getattr(Matcher, name), getattr(matcher, name)
    assert inspect.isfunction(function) and inspect.ismethod(method)
    assert (method.__name__, method.__doc__) == (name, function.__doc__)
    assert next(iter(inspect.signature(method).parameters)) == "text"
    assert method == getattr(matcher, name)
    for call in (function, method.__func__, pickle.loads(pickle.dumps(function))):
        assert call(matcher, TEXT) == call(self=matcher, text=TEXT) == answer
        with pytest.raises(TypeError):
            call()
    assert method(text=TEXT) == pickle.loads(pickle.dumps(method))(TEXT) == answer
    with mock.patch.object(Matcher, name, autospec=True, return_value="mocked"):
        assert getattr(matcher, name)(TEXT) == "mocked"
    assert getattr(matcher, name)(TEXT) == answer

    weak = weakref.WeakMethod(method)
    assert weak()(TEXT) == answer
    del matcher, method
    gc.collect()
    assert weak() is None


def test_a_subclass_may_override_a_method():
    class Doubling(Matcher):
        def count(self, text):
            return 2 * super().count(text)

    assert Doubling("ab").count(TEXT) == 4


def test_the_state_is_all_in_the_attributes():
    twin = Matcher.__new__(Matcher)
    with pytest.raises(AttributeError):
        twin.count(TEXT)
    vars(twin).update(vars(Matcher("ab")))
    assert twin.count(TEXT) == copy.copy(twin).count(TEXT) == 2
    matcher = Matcher("-")
    vars(matcher).update(vars(twin))
    assert matcher.find(TEXT) == ANSWERS["find"]


@pytest.mark.parametrize("in_cycle", [False, True])
def test_a_matcher_at_the_address_of_a_freed_one_has_its_own_patterns(in_cycle):
    old = [Matcher("-") for _ in range(500)]
    for matcher in old:
        matcher.itself = matcher if in_cycle else None
    addresses = set(map(id, old))
    kept = [{**vars(matcher), "itself": None} for matcher in old]
    model = Matcher("ab")
    del old, matcher
    gc.collect()
    twins = [Matcher.__new__(Matcher) for _ in range(20 * len(kept))]
    assert addresses & set(map(id, twins))
    for twin in twins:
        vars(twin).update(vars(model))
        assert twin.find(TEXT) == ANSWERS["find"]


def test_many_matchers_keep_their_own_patterns():
    matchers = [Matcher(f"<{number}>") for number in range(2000)]
    del matchers[::2]
    assert all(matcher.contains(f"<{2 * at + 1}>") for at, matcher in enumerate(matchers))
