"""The result of a scan, as DataFrames."""

from __future__ import annotations

from dataclasses import dataclass, replace

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F
from pyspark.sql.types import DataType, IntegralType

from ._steps import on_channels

LOCATION = (
    "struct<path string, start long, end long, line long, end_line long, matched array<array<long>>, within string>"
)
SCHEMAS = {
    "pairs": "a string, b string, score double, coverage_a double, coverage_b double, matched_tokens long",
    "passages": f"kind string, matched_tokens long, excerpt string, a {LOCATION}, b {LOCATION}",
    "skipped": "path string, reason string",
    "identical": "representative string, member string",
    "common_locations": f"common string, number long, excerpt string, tokens long, location {LOCATION}",
}


@dataclass(frozen=True)
class Result:
    """What a scan found, unsorted. The columns are named as in the JSON report, and `path` holds a document's id."""

    pairs: DataFrame
    """A row for each pair: `a`, `b`, `score`, `coverage_a`, `coverage_b` and `matched_tokens`."""
    passages: DataFrame
    """A row for each passage: `kind`, `matched_tokens`, `excerpt`, and the locations `a` and `b`."""
    common: DataFrame
    """Each text that over 100 documents hold: its key `common`, `excerpt`, `tokens` and `documents`."""
    common_locations: DataFrame
    """Each occurrence of such a text: `common`, `path`, `start`, `end`, `line` and `end_line`."""
    identical: DataFrame
    """Each `member` of a set of over 100 identical documents, and the `representative` that stands for it in pairs."""
    skipped: DataFrame
    """The documents that were not compared: `path` and `reason`."""
    _stored: tuple[DataFrame, ...]

    def unpersist(self) -> None:
        """Frees the disk that the result takes. Reading it after that repeats the scan."""
        for frame in self._stored:
            frame.unpersist()

    def with_ids_as(self, kind: DataType) -> Result:
        """Casts the ids back to their original type if that is an integer type. Other ids stay strings."""
        if not isinstance(kind, IntegralType):
            return self

        def cast(frame: DataFrame, *names: str) -> DataFrame:
            return frame.withColumns({name: F.col(name).cast(kind) for name in names})

        def cast_path(side: str) -> Column:
            return F.col(side).withField("path", F.col(f"{side}.path").cast(kind))

        return replace(
            self,
            pairs=cast(self.pairs, "a", "b"),
            passages=self.passages.withColumns({side: cast_path(side) for side in "ab"}),
            common_locations=cast(self.common_locations, "path"),
            identical=cast(self.identical, "representative", "member"),
            skipped=cast(self.skipped, "path"),
        )


def parse_lines(parcels: DataFrame, schema: str) -> DataFrame:
    """A row for each line of some parcels of JSON Lines."""
    lines = parcels.select(F.explode(F.split(F.col("bytes").cast("string"), "\n")).alias("line"))
    return lines.where(F.col("line") != "").select(F.from_json("line", schema).alias("row")).select("row.*")


def gather(aligned: DataFrame, described: DataFrame) -> Result:
    """Parses the output of the `align` and `describe` steps, which is parcels of JSON Lines."""

    def parsed(channel: str) -> DataFrame:
        results = aligned if channel in ("pairs", "passages") else described
        return parse_lines(on_channels(results, channel), SCHEMAS[channel])

    places = parsed("common_locations")
    first = F.min(F.struct("number", "location.start", "excerpt", "tokens")).alias("first")
    texts = places.groupBy("common").agg(first, F.count_distinct("number").alias("documents"))
    # Sources are not compared with each other, so a text that only sources contain is not reported. Sources have the
    # highest numbers, and odd ones, so a subject contains the text exactly if its lowest number is even.
    common = texts.where(F.col("first.number") % 2 == 0).select("common", "first.excerpt", "first.tokens", "documents")
    locations = places.select("common", "location.*").drop("matched", "within")
    return Result(
        pairs=parsed("pairs"),
        passages=parsed("passages"),
        common=common,
        common_locations=locations.join(common.select("common").hint("shuffle_hash"), "common", "left_semi"),
        identical=parsed("identical"),
        skipped=parsed("skipped"),
        _stored=(aligned, described),
    )
