"""Exact string search: one pattern or millions, in linear time.

A Matcher searches texts and columns. `search`, `count` and `tally` take it to files, and
`hayfork.dask` to a cluster.
"""

from ._index import FMIndex, Place, Repeat, Span, SuffixIndex
from ._matcher import Matcher, Rule, Stream
from ._native import VERSION, Line, Match
from ._notices import FileWarning
from ._options import SearchOptions
from ._search import count, search, tally

__version__ = VERSION
__all__ = ["FMIndex", "FileWarning", "Line", "Match", "Matcher", "Place", "Repeat", "Rule",
           "SearchOptions", "Span", "Stream", "SuffixIndex", "count", "search", "tally"]
