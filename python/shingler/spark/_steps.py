"""Runs the steps of src/distributed on Spark. That module describes them, and this one only delivers their parcels."""

from __future__ import annotations

import copy
import functools
import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow
from pyspark import StorageLevel
from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .. import _native

PARCELS = "channel string, to long, records long, bytes binary"
# A longer text is stored in pieces of this size, because Spark makes many copies of each row.
PIECE_BYTES = 1 << 20


@dataclass
class StepContext:
    """The information that every step receives. src/distributed/context.rs describes the fields."""

    settings: dict[str, object]
    base: list[tuple[str, str]]
    shards: int = 1
    subjects: int = 0
    sources: int = 0
    represented: int = 0
    elected: int = 0
    groups: int = 1
    users: list[tuple[int, bytes]] = field(default_factory=list)
    dedup: tuple[float, str] | None = None


def on_channels(parcels: DataFrame, *channels: str) -> DataFrame:
    return parcels.where(F.col("channel").isin(*channels))


def count_records(parcels: DataFrame) -> Counter[str]:
    return Counter({channel: records for channel, records in parcels.groupBy("channel").sum("records").collect()})


def columns(table: pyarrow.Table | None, *names: str) -> list[tuple]:  # type: ignore[type-arg]
    return [] if table is None else list(zip(*(table[name].to_pylist() for name in names), strict=True))


def in_pieces(rows: DataFrame) -> DataFrame:
    last = F.greatest(F.length("text") - 1, F.lit(0))
    starts = rows.withColumn("start", F.explode(F.sequence(F.lit(0), last, F.lit(PIECE_BYTES))))
    return starts.withColumn("text", F.substring("text", F.col("start") + 1, PIECE_BYTES))


def whole_texts(pieces: pyarrow.Table | None) -> list[tuple[int, bytes, bytes]]:
    in_order = sorted(columns(pieces, "number", "id", "start", "text"))
    documents = itertools.groupby(in_order, key=lambda piece: piece[:2])
    return [(number, id, b"".join(piece[3] for piece in own)) for (number, id), own in documents]


def execute(
    step: str, context: StepContext, rows: pyarrow.Table | None, parcels: pyarrow.Table | None
) -> pyarrow.Table:
    sent = _native.run_step(step, context, whole_texts(rows), columns(parcels, "channel", "bytes"))
    types = {"channel": pyarrow.string(), "to": pyarrow.int64(), "records": pyarrow.int64(), "bytes": pyarrow.binary()}
    arrays = {
        name: pyarrow.array([parcel[at] for parcel in sent], kind) for at, (name, kind) in enumerate(types.items())
    }
    return pyarrow.table(arrays)


class Steps:
    """Runs steps. Spark runs them lazily, so each call copies the context to keep later changes out of its step."""

    def __init__(self, rows: DataFrame, context: StepContext, partitions: int) -> None:
        self.context, self.partitions = context, partitions
        self.persisted: list[DataFrame] = []
        # The texts are shuffled only this once. After that, parcels are sent to the partitions that hold them.
        shard = F.shiftright("number", 1) % context.shards
        self.texts = self.persist(in_pieces(rows).withColumn("shard", shard).repartition(partitions, "shard"))

    def persist(self, frame: DataFrame) -> DataFrame:
        """Stores a DataFrame that several steps read. If it is lost, Spark recomputes it."""
        self.persisted.append(frame.persist(StorageLevel.DISK_ONLY))
        return frame

    def release(self, wanted: Sequence[DataFrame] = ()) -> None:
        for frame in self.persisted:
            if not any(frame is other for other in wanted):
                frame.unpersist()

    def deliver(self, parcels: Sequence[DataFrame]) -> DataFrame:
        together = functools.reduce(DataFrame.unionByName, parcels)
        return together.select("to", "channel", "bytes").repartition(self.partitions, "to")

    def run(self, step: str, *parcels: DataFrame) -> DataFrame:
        context = copy.copy(self.context)
        return (
            self.deliver(parcels).groupBy("to").applyInArrow(lambda inbox: execute(step, context, None, inbox), PARCELS)
        )

    def run_on_texts(self, step: str, *parcels: DataFrame) -> DataFrame:
        context = copy.copy(self.context)
        texts = self.texts.where(F.col("reason").isNull()).drop("reason").groupBy("shard")
        if not parcels:
            return texts.applyInArrow(lambda rows: execute(step, context, rows, None), PARCELS)
        with_inbox = texts.cogroup(self.deliver(parcels).groupBy("to"))
        return with_inbox.applyInArrow(lambda rows, inbox: execute(step, context, rows, inbox), PARCELS)
