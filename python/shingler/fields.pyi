"""The types of a report's main fields. The others can be read too."""

from typing import Literal

from ._report import Record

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
    passages: list[Passage]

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

class Document(Record):
    path: str
    submission: str | None
    against: bool
    language: str | None
    tokens: int
    coverage: float

class Skipped(Record):
    path: str
    reason: str

class Match(Record):
    pattern: str | bytes
    index: int
    start: int
    end: int
    line: int
