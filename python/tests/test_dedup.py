import pandas
import pytest
from conftest import command_report, prose

import shingler

TEXT = prose(1, 60)


def test_the_result_has_the_index_of_the_series_even_if_it_repeats():
    texts = [TEXT, None, TEXT.upper(), "Why was it returned?", float("nan"), "why was it returned"]
    frame = pandas.DataFrame({"body": texts, "label": range(6)}, index=[7, 7, 3, "7 (2)", 1, 0])
    found = shingler.dedup(frame["body"])
    result = found.to_pandas()
    assert result.index.equals(frame.index)
    assert list(frame[result["keep"]]["label"]) == [0, 1, 3, 4]
    assert list(result["relation"].dropna()) == ["identical", "identical"]
    assert len(found.skipped) == 2
    assert shingler.dedup(frame, text="body").to_pandas().equals(result)
    with pytest.raises(TypeError, match=r"text=.*body"):
        shingler.dedup(frame)


def test_it_gives_the_result_of_the_command(tmp_path):
    for name, text in {"a": TEXT, "b": f"{TEXT} and more", "c": prose(2, 30), "source": prose(2, 90)}.items():
        (tmp_path / name).write_text(text)
    found = shingler.dedup(["a", "b", "c"], against="source", keep="first", threshold=0.9)
    expected = command_report("dedup", "a", "b", "c", "--against=source", "--keep=first", "--threshold=0.9")
    assert found.documents == expected["documents"]
    assert [(entry.of, entry.in_source) for entry in found.documents[:3]] == [
        (None, False),
        ("a", False),
        ("source", True),
    ]
    found.save("duplicates.html")
    assert "<del>and more</del>" in (tmp_path / "duplicates.html").read_text()
    with pytest.raises(ValueError, match="longest"):
        shingler.dedup(["a"], keep="best")


def test_a_series_index_is_not_taken_for_the_names_of_authors():
    test = pandas.Series([prose(n, 60) for n in range(3)] + [pandas.NA], index=["ann", "ben", "ben", "cy"])
    report = shingler.scan(test, against=test.copy(), against_only=True)
    pairs = report.to_pandas()
    assert sorted(pairs["a"]) == ["ann", "ben", "ben (2)"]
    assert pairs["stands_out"].all() and pairs["b_is_source"].all()
    assert all(report.text_at(pair.passages[0].a) == report.text_at(pair.passages[0].b) for pair in report.pairs)
    assert [file.path for file in report.skipped] == ["against cy", "cy"]
