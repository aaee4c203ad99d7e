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
        assert call(weakref.proxy(matcher), TEXT) == answer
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


def test_a_matcher_follows_changes_to_its_attributes():
    one, other = Matcher("a"), Matcher("b")
    assert (one.count("abb"), other.count("abb")) == (1, 2)
    one.__dict__, other.__dict__ = other.__dict__, one.__dict__
    assert (one.count("abb"), other.count("abb")) == (2, 1)
    with mock.patch.dict(vars(one), vars(other)):
        assert (one.count("abb"), one.contains("b")) == (1, False)
    assert (one.count("abb"), one.contains("b")) == (2, True)
