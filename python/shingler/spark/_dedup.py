"""The order of the steps of a search for duplicates, which src/distributed/dedup.rs describes."""

from __future__ import annotations

from pyspark.sql import DataFrame
from pyspark.sql import functions as F

from .. import _native
from ._documents import measure
from ._pipeline import prepare, require_known
from ._result import parse_lines
from ._steps import StepContext, on_channels

SETTINGS = {"min_match", "language"}
DROPPED = "name string, relation string, of string, coverage double, in_source boolean"


def run(rows: DataFrame, criteria: tuple[float, str], settings: dict[str, object], has_numbers: bool) -> DataFrame:
    """`has_numbers` says that the ids are integers, so that 9 comes before 10."""
    require_known(settings, SETTINGS)
    context = StepContext(settings, [], dedup=criteria)
    # Running a step on no input only validates the settings.
    _native.run_step("sketch", context, [], [])
    # A test set and a training set are often both numbered from 0.
    sizes = [measure(rows.where(F.col("against") == is_source)) for is_source in (False, True)]
    order = F.col("id").cast("string").cast("long") if has_numbers else F.col("id")
    steps = prepare(rows, sizes[0] + sizes[1], context, order)
    try:
        sketched = steps.persist(steps.run_on_texts("sketch"))
        voted = steps.persist(steps.run("vote", on_channels(sketched, "sketches")))
        linked = steps.run("link", on_channels(sketched, "votes_needed"), on_channels(voted, "votes"))
        groups = steps.run("group", linked, on_channels(voted, "links"))
        dropped = parse_lines(steps.run("decide", steps.run_on_texts("gather", groups)), DROPPED)
        subjects = steps.texts.where((F.col("number") % 2 == 0) & (F.col("start") == 0))
        names = subjects.select(F.col("id").cast("string").alias("name"), F.col("reason").alias("skipped"))
        result = names.join(dropped, "name", "left").select(
            "name",
            F.col("of").isNull().alias("keep"),
            "relation",
            "of",
            "coverage",
            F.coalesce("in_source", F.lit(False)).alias("in_source"),
            "skipped",
        )
        steps.persist(result).count()
    except BaseException:
        steps.release()
        raise
    steps.release([result])
    return result
