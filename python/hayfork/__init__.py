"""Exact string search: one pattern or millions, in linear time."""

from ._index import Place, Repeat, SuffixIndex
from ._matcher import Matcher, Rule, Stream
from ._native import VERSION, Match

__version__ = VERSION
__all__ = ["Match", "Matcher", "Place", "Repeat", "Rule", "Stream", "SuffixIndex"]
