import json
import os
import random
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

import pytest
from cluster import Cluster, wait_until
from conftest import ROOT, SAMPLES, SCRIPTS, WORDS, command_report, prose

import shingler.spark
from shingler.spark import _files

FIGURES = ["a", "b", "score", "coverage_a", "coverage_b", "matched_tokens"]
BASE, LICENCE = prose("base", 30), prose("licence", 40)


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def spark(cluster):
    with cluster.session() as spark:
        wait_until(lambda: spark.sparkContext.defaultParallelism == 2 == len(cluster.executors()), "the executors")
        yield spark


def changed(text, share, seed):
    chance = random.Random(seed)
    return " ".join(chance.choice(WORDS) if chance.random() < share else word for word in text.split())


def collection():
    """Every kind of match, common text with an edge, a large identical set, base text and texts that are too short."""
    documents = {f"own{n}": f"{BASE} {prose(n, 150)}.\n\n{LICENCE} {'edge words' * (n < 3)}" for n in range(110)}
    documents |= {f"same{n}": prose("same", 40) for n in range(105)}
    documents |= {f"copy{n}": f"{prose(-n - 500, 60)} {changed(prose(n, 150), n / 40, n)}" for n in range(30)}
    documents |= {
        "twin-a": LICENCE,
        "twin-b": LICENCE,
        "part": f"{prose('same', 30)} {prose('part', 50)}",
        "blank": BASE,
    }
    documents |= {
        file.stem: file.read_text() for kind in ("essays", "languages") for file in (SAMPLES / kind).iterdir()
    }
    documents["long"] = f"{'é' * 600_001} {prose(7, 150)} {prose('long', 200_000)} {prose(8, 150)}"
    sources = {f"source{n}": changed(prose(n + 50, 150), n / 20, n) for n in range(12)}
    return documents, sources | {"source-same": prose("same", 40), "source-twin": sources["source0"]}


def frame(spark, texts):
    return spark.createDataFrame(list(texts.items()), "id string, text string")


def expected(documents, sources, *options):
    for name, text in (documents | sources | {".base": BASE}).items():
        Path(name).write_text(text)
    against = [f"--against={name}" for name in sources]
    return command_report("scan", *documents, *against, "--base=.base", "--language=text", "--by=file", *options)


def in_order(rows):
    def without_nulls(value):
        return (
            {key: without_nulls(item) for key, item in value.items() if item is not None}
            if isinstance(value, dict)
            else value
        )

    rows = [row.asDict(recursive=True) for row in rows.collect()] if hasattr(rows, "collect") else rows
    return sorted(json.dumps(without_nulls(row), sort_keys=True) for row in rows)


def without_verdict(passage):
    """Spark does not judge pairs, so its passages do not say whether they are evidence."""
    verdict = {"others", "evidence", "explanation", "possible_summary"}
    sides = {side: {name: value for name, value in passage[side].items() if name not in verdict} for side in "ab"}
    return {name: value for name, value in passage.items() if name not in verdict} | sides


def assert_same(result, report):
    assert in_order(result.pairs) == in_order({name: pair[name] for name in FIGURES} for pair in report["pairs"])
    passages = (passage for pair in report["pairs"] for passage in pair["passages"])
    assert in_order(result.passages) == in_order(map(without_verdict, passages))
    assert in_order(result.skipped) == in_order(report["skipped"])
    common = [{name: text[name] for name in ("excerpt", "tokens", "documents")} for text in report["common"]]
    assert in_order(result.common.drop("common")) == in_order(common)
    assert in_order(result.common_locations.drop("common")) == in_order(
        at for text in report["common"] for at in text["locations"]
    )


def test_it_equals_the_command_even_if_an_executor_is_killed(cluster, spark):
    documents, sources = collection()
    report = expected(documents, sources)
    assert len(report["pairs"]) > 40 and report["common"] and report["skipped"]
    tracker, (victim, _) = spark.sparkContext.statusTracker(), cluster.executors()
    pool = ThreadPoolExecutor()
    scan = pool.submit(shingler.spark.scan, frame(spark, documents), frame(spark, sources), base=BASE)
    try:
        # By then it holds texts and parcels that later steps need.
        wait_until(lambda: len(tracker.getJobIdsForGroup()) > 14 or scan.done(), "the middle of the scan")
        assert not scan.done()
        os.kill(victim, signal.SIGKILL)
        wait_until(scan.done, "the end of the scan")
    finally:
        # A scan that lacks executors waits for ever, and so would the pool.
        spark.sparkContext.cancelAllJobs()
        pool.shutdown(wait=False)
    assert_same(scan.result(), report)
    assert victim not in cluster.executors()
    [members] = [group["members"] for group in report["groups"] if "representative" in group]
    assert sorted(row.member for row in scan.result().identical.collect()) == sorted(members)


def test_a_small_class_and_settings_equal_the_command_too(spark):
    documents = {file.stem: file.read_text() for file in (SAMPLES / "essays").iterdir()}
    # Most of the class has these words in this order, so their pairs are too faint to list.
    usual = [word for word in WORDS if len(word) > 6][:60]
    for n in range(12):
        documents[f"usual{n}"] = " ".join(f"{word} {prose(f'{n} {word}', 2)}" for word in usual)
    report = expected(documents, {}, "--ignore=quotes", "--min-match=9")
    assert report["pairs"] and report["pairs_left_out"] > 30
    assert_same(
        shingler.spark.scan(frame(spark, documents), base=frame(spark, {"": BASE}), ignore="quotes", min_match=9),
        report,
    )


def test_bad_texts_are_skipped_and_numbers_stay_numbers(spark):
    texts = [prose(1, 30), prose(1, 30), None, "", " \n", prose(2, 999)]
    rows = spark.createDataFrame(list(enumerate(texts)), "`my.key` long, body string")
    result = shingler.spark.scan(rows, id="my.key", text="body", max_text_bytes=1000, verbatim=True)
    assert [(pair.a, pair.b) for pair in result.pairs.collect()] == [(0, 1)]
    assert dict(result.skipped.collect()) == {2: "null", 3: "empty", 4: "empty", 5: "too large: max_text_bytes is 1000"}


def test_mistakes_are_clear_errors(spark):
    rows = frame(spark, {"a": prose(1, 30)})
    for arguments, settings, error, message in [
        ([rows.union(rows)], {}, ValueError, "'a' is repeated"),
        ([rows, rows], {}, ValueError, "'a' is repeated"),
        ([frame(spark, {None: "x"})], {}, ValueError, "id is null"),
        ([rows], {"text": "body"}, ValueError, "no column 'body'"),
        ([rows], {"min_match": 0}, ValueError, "from 1 to"),
        ([rows], {"by": "folder"}, TypeError, "Spark takes only"),
    ]:
        with pytest.raises(error, match=message):
            shingler.spark.scan(*arguments, **settings)


def test_spark_connect_is_refused_before_any_work():
    session = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})()
    for run in (shingler.spark.scan, shingler.spark.dedup):
        with pytest.raises(ValueError, match="Spark Connect"):
            run(SimpleNamespace(sparkSession=session))


def test_every_file_of_a_folder_gets_a_row(spark, tmp_path):
    def reasons(path):
        rows = _files.read(spark, path, None, "id", "text").collect()
        return {Path(row.id.decode()).name: row.reason for row in rows}

    (tmp_path / "in").mkdir()
    for name, text in {"a.txt": "a", "_b.txt": "b", "empty.txt": "", ".hidden": "c"}.items():
        (tmp_path / "in" / name).write_text(text)
    # A mount table makes the folder a Hadoop file system like any other.
    spark.sparkContext._jsc.hadoopConfiguration().set("fs.viewfs.mounttable.test.link./data", tmp_path.as_uri())
    refusal = "Spark does not read a name that starts with _; rename it"
    assert reasons("viewfs://test/data/in") == {"a.txt": None, "_b.txt": refusal, "empty.txt": "empty"}

    (tmp_path / "in/10:30 notes.txt").write_text("d")
    assert reasons(str(tmp_path / "in")) == {
        "a.txt": None,
        "_b.txt": None,
        "10:30 notes.txt": None,
        "empty.txt": "empty",
    }


def test_spark_submit_reads_documents_and_json_lines(cluster):
    Path("sources.jsonl").write_text(json.dumps({"id": "book", "text": (ROOT / "corpus/hana.txt").read_text()}))
    script = subprocess.check_output([sys.executable, "-m", "shingler.spark.submit", "--path"], text=True).strip()
    options = ["--master", "local[2]", "--conf", "spark.ui.enabled=false", "--conf", "spark.sql.shuffle.partitions=2"]
    arguments = [ROOT / "corpus", "--against", "sources.jsonl", "-o", "out", "--format", "json"]
    done = subprocess.run(
        [SCRIPTS / "spark-submit", *options, script, *arguments], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr[-3000:]

    def table(name):
        return [json.loads(line) for part in Path("out", name).glob("part-*") for line in part.read_text().splitlines()]

    scores = {(Path(pair["a"]).name, Path(pair["b"]).name): pair["score"] for pair in table("pairs")}
    assert scores["hana.txt", "book"] == 1 and round(scores["ada.docx", "ben.txt"], 2) == 0.59
    assert ["password" in file["reason"] for file in table("skipped")] == [True]


@pytest.mark.parametrize("keep", ["longest", "newest"])
def test_dedup_agrees_with_the_command_and_with_python(spark, tmp_path, keep):
    documents, sources = collection()
    texts = [*documents.values(), "", "Why?", "why", prose("part", 40), f"{prose('part', 40)} {prose('rest', 80)}"]
    texts += [changed(prose("family", 120), 0.1, n) for n in range(60)]
    texts += [" ".join(prose(f"chain{part}", 15) for part in range(n, n + 10)) for n in range(60)]
    for name, rows in {"test.jsonl": texts, "train.jsonl": sources.values()}.items():
        (tmp_path / name).write_text("".join(json.dumps({"text": text, "id": 1}) + "\n" for text in rows))

    def verdicts(entries, number_of):
        return {
            number_of(entry["name"]): (entry["relation"], number_of(entry["of"]), entry["coverage"])
            for entry in entries
            if not entry["keep"]
        }

    arguments = ["dedup", "test.jsonl", "--against=train.jsonl", "--by=row", f"--keep={keep}"]
    expected = verdicts(command_report(*arguments)["documents"], lambda name: int(name.split()[-1]) - 1)
    assert {relation for relation, _, _ in expected.values()} == {"identical", "near", "contained"}
    in_python = shingler.dedup(dict(enumerate(texts)), dict(enumerate(sources.values())), keep=keep)
    assert verdicts(in_python.documents, int) == expected
    frames = [spark.createDataFrame(enumerate(rows), "id int, text string") for rows in (texts, sources.values())]
    result = shingler.spark.dedup(*frames, keep=keep)
    assert result.columns[:6] == list(in_python.to_pandas().columns)
    assert (verdicts(result.collect(), int), result.count()) == (expected, len(texts))
