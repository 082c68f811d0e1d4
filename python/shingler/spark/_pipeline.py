"""The order of the steps, and what goes from each to the next."""

from __future__ import annotations

import math

from pyspark.sql import Column, DataFrame
from pyspark.sql import functions as F

from .. import _native
from ._documents import Size, measure
from ._result import Result, gather
from ._steps import StepContext, Steps, count_records, on_channels

SETTINGS = {"min_match", "min_score", "verbatim", "ignore"}
# The target size of a shard. A step holds one shard at a time, and needs some tens of times this much memory.
SHARD_BYTES = 4 << 20
# The overhead of a document besides its text.
DOCUMENT_BYTES = 200
SHARDS_PER_PARTITION = 8
# The target size of a cell. Larger cells need more memory, and smaller ones need more copies of each text.
CELL_BYTES = 32 << 20


def run(rows: DataFrame, base: list[tuple[str, str]], settings: dict[str, object]) -> Result:
    require_known(settings, SETTINGS)
    context = StepContext(settings, base)
    # Running a step on no input only validates the settings.
    _native.run_step("survey", context, [], [])
    size = measure(rows)
    steps = prepare(rows, size, context, F.col("id"))
    total_bytes, cores = stored_bytes(size), rows.sparkSession.sparkContext.defaultParallelism
    try:
        surveyed, may_have_common = survey(steps)
        jobs, pairs = elect(steps, surveyed, may_have_common)
        context.groups = count_groups(pairs, total_bytes / max(size.documents, 1), total_bytes, cores)
        context.users = frequent_terms(surveyed, context.subjects)
        shipped = steps.run_on_texts("ship", on_channels(jobs, "jobs", "common_tokens"))
        aligned = steps.persist(steps.run("align", shipped))
        described = steps.persist(describe(steps, surveyed, jobs))
        aligned.union(described).count()
    except BaseException:
        steps.release()
        raise
    steps.release([aligned, described])
    return gather(aligned, described)


def require_known(settings: dict[str, object], known: set[str]) -> None:
    for name in settings.keys() - known:
        raise TypeError(f"{name}: Spark takes only the settings {', '.join(sorted(known))}")


def stored_bytes(size: Size) -> int:
    return size.bytes + DOCUMENT_BYTES * size.documents


def prepare(rows: DataFrame, size: Size, context: StepContext, order: Column) -> Steps:
    """Chooses the number of shards, and divides the texts among them."""
    cores = rows.sparkSession.sparkContext.defaultParallelism
    context.shards = max(math.ceil(stored_bytes(size) / SHARD_BYTES), 4 * cores)
    partitions = max(math.ceil(context.shards / SHARDS_PER_PARTITION), cores)
    return Steps(numbered(rows, size.documents, partitions, order), context, partitions)


def numbered(rows: DataFrame, documents: int, partitions: int, order: Column) -> DataFrame:
    """Numbers each row `rank * 2 + is_source`. The ranks follow the roles and then `order`, and may have gaps."""
    in_order = rows.repartitionByRange(partitions, "against", order).sortWithinPartitions("against", order)
    # Spark's ids are `partition << 33 | row`. They are packed closer, because small numbers take fewer bytes to send.
    wide = in_order.withColumn("wide", F.monotonically_increasing_id())
    place = F.shiftright("wide", 33) * documents + F.col("wide") % (1 << 33)
    return wide.select((2 * place + F.col("against").cast("long")).alias("number"), "id", "text", "reason")


def survey(steps: Steps) -> tuple[DataFrame, bool]:
    """Runs `survey` and `suspect`. Returns their parcels, and whether there may be any common text."""
    surveyed = steps.persist(steps.run("suspect", steps.run_on_texts("survey")))
    counts, context = count_records(surveyed), steps.context
    context.subjects, context.sources = counts["subjects"], counts["sources"]
    context.represented = counts["represented"]
    return surveyed, counts["maybe_common"] > 0


def elect(steps: Steps, surveyed: DataFrame, may_have_common: bool) -> tuple[DataFrame, int]:
    """Runs the steps up to `elect`. Returns its parcels, and the number of pairs to align."""
    fingerprints = steps.run_on_texts("fingerprint", on_channels(surveyed, "represented", "suspects"))
    buckets, edges = steps.run("bucket", fingerprints), []
    if may_have_common:
        touches = steps.run("touch", on_channels(steps.persist(buckets), "common", "maybe_edges"))
        edges.append(steps.run("edge", touches))
    votes = on_channels(buckets, "sure", "proposed", "common", "hint_ballots", "term_ballots")
    jobs = steps.persist(steps.run("elect", on_channels(surveyed, "sure"), votes, *edges))
    counts = count_records(jobs)
    steps.context.elected = counts["elected"]
    return jobs, counts["jobs"] // 2


def count_groups(pairs: int, mean_bytes: float, all_bytes: int, cores: int) -> int:
    """How many groups to split the documents into, so that each cell fits in memory and every core has work.

    Two groups make a cell. It holds only the texts of its pairs, and so at most all the texts of those two groups.
    """
    for_pairs = math.sqrt(4 * pairs * mean_bytes / CELL_BYTES)
    return math.ceil(max(min(for_pairs, 2 * all_bytes / CELL_BYTES), math.sqrt(4 * cores)))


def frequent_terms(surveyed: DataFrame, subjects: int) -> list[tuple[int, bytes]]:
    """The terms that at least about 1% of the subjects use. Their number does not grow with the collection."""
    frequent = on_channels(surveyed, "users").where(F.col("to") >= _native.min_term_users(subjects))
    return [(users, bytes(terms)) for users, terms in frequent.select("to", "bytes").collect()]


def describe(steps: Steps, surveyed: DataFrame, jobs: DataFrame) -> DataFrame:
    """The results other than pairs and passages."""
    skipped = F.to_json(F.struct(F.col("id").cast("string").alias("path"), "reason")).cast("binary")
    unread = steps.texts.where(F.col("reason").isNotNull()).select(F.lit("skipped"), F.lit(0), F.lit(1), skipped)
    described = steps.run_on_texts("describe", on_channels(jobs, "common_runs"))
    return described.union(on_channels(surveyed, "identical")).union(unread)
