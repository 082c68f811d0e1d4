"""The types of a report's main fields. The others can be read too."""

from typing import Literal

from ._result import Record

class Location(Record):
    path: str
    start: int
    end: int
    line: int
    end_line: int
    page: int | None
    matched: list[list[int]]
    evidence: list[list[int]]

class Passage(Record):
    kind: Literal["verbatim", "edited"]
    matched_tokens: int
    others: int
    evidence: bool
    explanation: str | None
    possible_summary: bool
    excerpt: str
    a: Location
    b: Location

class Pair(Record):
    a: str
    b: str
    score: float
    coverage_a: float
    coverage_b: float
    matched_tokens: int
    stands_out: bool
    reasons: list[str]
    summary: str | None
    explanation: str | None
    reworded: bool
    b_is_source: bool
    passages: list[Passage]
    passages_left_out: int

class Notice(Record):
    kind: str
    message: str
    names: list[str]

class RingQuote(Record):
    excerpt: str
    submissions: int
    location: Location

class Ring(Record):
    members: list[str]
    quote: RingQuote | None

class Holder(Record):
    name: str
    coverage: float

class WidespreadText(Record):
    excerpt: str
    tokens: int
    submissions: int
    holders: list[Holder]
    locations: list[Location]

class Properties(Record):
    author: str | None
    last_saved_by: str | None
    created: str | None
    modified: str | None
    application: str | None

class SameFile(Record):
    paths: list[str]
    submissions: list[str]
    inside: list[str]
    bytes: int

class Document(Record):
    path: str
    submission: str | None
    against: bool
    language: str | None
    properties: Properties | None
    tokens: int
    coverage: float

class Entry(Record):
    name: str
    id: str | None
    against: bool
    keep: bool
    relation: str | None
    of: str | None
    coverage: float | None
    in_source: bool

class Skipped(Record):
    path: str
    reason: str

class Match(Record):
    pattern: str | bytes
    index: int
    start: int
    end: int
    line: int
