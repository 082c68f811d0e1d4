"""What release db6223d promised. These tests may gain cases, but none may change."""

import dataclasses
import inspect

import pytest
from conftest import prose

import shingler
import shingler.spark
from shingler.spark import submit

# Each function's parameters, without their types.
SIGNATURES = [
    (shingler.scan, "documents, against=None, base=None, **settings"),
    (shingler.compare, "a, b, base=None, **settings"),
    (shingler.find, "patterns, text, *, normalize=False"),
    (shingler.read_text, "path, *, encoding=None, ocr=False"),
    (shingler.Report.text_at, "self, location"),
    (shingler.Report.to_json, "self"),
    (shingler.Report.to_html, "self"),
    (shingler.Report.to_pandas, "self"),
    (shingler.Report.anonymized, "self"),
    (shingler.Report.save, "self, path"),
    (shingler.Report._repr_html_, "self"),
    (
        shingler.spark.scan,
        "documents, against=None, id='id', text='text', *, base=None, max_text_bytes=67108864, **settings",
    ),
    (shingler.spark.Result.unpersist, "self"),
    (shingler.spark.Result.with_ids_as, "self, kind"),
]


def attributes(value, names):
    return [getattr(value, name) for name in names.split()]


def test_every_name_is_exported():
    names = "Report ShinglerError TooLargeError UnreadableError compare find read_text scan"
    assert set(names.split()) <= set(shingler.__all__)
    assert {"Result", "scan"} <= set(shingler.spark.__all__)
    assert isinstance(shingler.__version__, str)
    assert issubclass(shingler.ShinglerError, Exception)
    assert issubclass(shingler.TooLargeError, shingler.ShinglerError)
    assert issubclass(shingler.UnreadableError, shingler.ShinglerError)


@pytest.mark.parametrize(("function", "released"), SIGNATURES)
def test_a_function_keeps_its_parameters(function, released):
    """It may gain ones that are optional and can only be given by name."""
    kept = []
    for parameter in inspect.signature(function).parameters.values():
        is_optional_keyword = parameter.kind is parameter.KEYWORD_ONLY and parameter.default is not parameter.empty
        if not is_optional_keyword or f" {parameter.name}=" in released:
            kept.append(parameter.replace(annotation=parameter.empty))
    assert str(inspect.Signature(kept)) == f"({released})"


def test_every_setting_is_taken():
    table = f"Name,Answer\nJo,{prose(1, 50)}\nLi,{prose(1, 50)}\nAl,{prose(2, 50)}\n"
    report = shingler.scan(
        {"answers.csv": table.encode()},
        min_match=12,
        min_score=0.1,
        verbatim=True,
        ignore=["quotes", "references"],
        include=["*.csv"],
        exclude="drafts",
        encoding="windows-1252",
        language="text",
        ocr=False,
        by="row",
        name_columns=["Name"],
        text_columns="Answer",
        teams=[["Al", "Jo"]],
        threads=1,
    )
    assert [(pair.a, pair.b) for pair in report.pairs] == [("Al & Jo", "Li")]


def test_results_keep_their_attributes():
    report = shingler.compare(prose(1, 50), prose(1, 50))
    [pair] = report.pairs
    attributes(report, "version generator settings exports submissions ruled_out documents pairs_left_out")
    attributes(report, "highest_score groups common widespread skipped passed_over")
    attributes(report.documents[0], "path against tokens coverage")
    attributes(pair.passages[0], "kind matched_tokens excerpt a b")
    attributes(pair.passages[0].a, "path start end line end_line")

    # The JSON leaves these out here.
    assert attributes(report, "tables exercises recurring") == [[]] * 3
    assert attributes(report.documents[0], "submission language handed_in") == [None] * 3
    assert attributes(pair, "comments reworded explanation handed_in_a handed_in_b") == [[], False, None, None, None]
    assert attributes(pair.passages[0].a, "matched renamed page row column within") == [[], [], None, None, None, None]

    columns = "a b score coverage_a coverage_b matched_tokens stands_out explanation reworded passages"
    attributes(pair, columns)
    assert set(columns.split()) <= set(report.to_pandas().columns)
    assert attributes(shingler.find("b", "ab")[0], "pattern index start end line") == ["b", 0, 1, 2, 1]


def test_spark_keeps_its_tables_and_flags():
    tables = {"pairs", "passages", "common", "common_locations", "identical", "skipped"}
    assert tables <= {field.name for field in dataclasses.fields(shingler.spark.Result)}
    flags = (
        "documents -o out --output out --format json --against sources --base task.txt --input-format documents "
        "--id key --text body --min-match 12 --min-score 0.1 --verbatim --ignore quotes --max-text-bytes 1000"
    )
    submit.parser().parse_args(flags.split())
    with pytest.raises(SystemExit, match="0"):
        submit.parser().parse_args(["--path"])
