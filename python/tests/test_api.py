import doctest
import html
import json
import multiprocessing
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pandas
import pytest
from conftest import ROOT, SAMPLES, command, command_report, prose

import shingler

ESSAYS = SAMPLES / "essays"


def test_it_is_the_installed_package_and_its_example_runs():
    assert "site-packages" in shingler.__file__
    assert (Path(shingler.__file__).parent / "py.typed").exists()
    assert doctest.testmod(shingler) == (0, 4)


def test_a_report_equals_the_commands():
    sources, base = SAMPLES / "formats", SAMPLES / "assignment.txt"
    report = shingler.scan(ESSAYS, against=[sources], base=str(base), ignore="quotes", min_match=12, threads=1)
    expected = command_report("scan", ESSAYS, "--against", sources, "--base", base, "--ignore=quotes", "--min-match=12")
    assert {field: getattr(report, field) for field in expected} == expected
    assert report.pairs[0].passages[0].a.page is None and report.tables == []
    with pytest.raises(AttributeError):
        _ = report.pairs[0].scroe


def test_texts_come_in_lists_mappings_series_and_bytes():
    text, docx = f"😀 {prose(1, 30)} \ud800", (SAMPLES / "formats/pandoc.docx").read_bytes()
    for documents, names in [
        ([text, prose(2, 30), text], ("0", "2")),
        ({"ann": text, "ben": text}, ("ann", "ben")),
        (pandas.Series([text, text], index=[7, 8], dtype=object), ("7", "8")),
        ([("a.docx", docx), ("b", shingler.read_text(SAMPLES / "formats/pandoc.docx"))], ("a.docx", "b")),
    ]:
        [pair] = shingler.scan(documents).pairs
        assert (pair.a, pair.b, pair.score) == (*names, 1)
    report = shingler.compare(text, f"{prose(3, 9)} {prose(1, 30)}")
    place = report.pairs[0].passages[0].a
    assert report.text_at(place) == text[place.start : place.end] == prose(1, 30)


def test_matches_slice_the_text():
    text = "naïve\n😀 aaa, Café!"
    found = shingler.find(["aa", "Café", "absent"], text)
    assert [(text[match.start : match.end], match.index, match.line) for match in found] == [("aa", 0, 2)] * 2 + [
        ("Café", 1, 2)
    ]
    assert [match.start for match in shingler.find(b"aa", text.encode())] == [12, 13]
    [match] = shingler.find("AAA café", text, normalize=True)
    assert (match.pattern, text[match.start : match.end]) == ("AAA café", "aaa, Café")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: shingler.scan("My Essays/gone.txt"), FileNotFoundError, "gone.txt"),
        (lambda: shingler.read_text(SAMPLES / "formats/password.pdf"), shingler.UnreadableError, "password"),
        (lambda: shingler.scan([]), ValueError, "no documents"),
        (lambda: shingler.scan([1]), TypeError, "not int"),
        (lambda: shingler.scan(ESSAYS, min_match=0), ValueError, "from 1 to"),
        (lambda: shingler.scan(ESSAYS, min_match=-1), ValueError, "min_match"),
        (lambda: shingler.scan(ESSAYS, min_macth=9), TypeError, "min_macth"),
        (lambda: shingler.scan(ESSAYS, by="student"), ValueError, "folder"),
        (lambda: shingler.find([""], "text"), ValueError, "nothing to search for"),
    ],
)
def test_errors_are_exceptions(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_evidence_is_in_the_fields_and_the_last_columns():
    report = shingler.compare(prose(1, 80), prose(1, 80))
    [pair] = report.pairs
    [passage] = pair.passages
    assert (passage.evidence, passage.others, passage.explanation, passage.possible_summary) == (True, 0, None, False)
    assert (passage.a.evidence, report.rings, report.supplied) == ([], [], [])
    frame = report.to_pandas()
    assert list(frame.columns[-4:]) == ["passages", "reasons", "summary", "b_is_source"]
    assert (frame.reasons[0], frame.summary[0]) == (["rare_wording"], pair.summary)

    [ring] = shingler.scan([prose(max(seed, 4), 200) for seed in range(14)]).rings
    assert len(ring.members) == ring.quote.submissions == 5


def test_a_report_goes_to_pandas_a_notebook_and_files():
    for name in "ab":
        Path(f"{name}.txt").write_text(f'"</iframe>" {prose(1, 50)}')
    report = shingler.scan(".")
    assert report.to_pandas()[["a", "b", "score", "passages"]].values.tolist() == [["a.txt", "b.txt", 1, 1]]
    assert html.unescape(report._repr_html_().split('srcdoc="')[1].split('"')[0]) == report.to_html()
    anonymous, key = report.anonymized()
    assert "a.txt" in key and "a.txt" not in anonymous.to_html()
    report.save("out.json")
    assert json.loads(Path("out.json").read_text())["pairs"] == report.pairs
    for unwanted in (report, anonymous):
        with pytest.raises(ValueError, match="one of the inputs"):
            unwanted.save("a.txt")


def count_pairs():
    return len(shingler.scan(ESSAYS).pairs)


@pytest.mark.filterwarnings("ignore:.*fork")
def test_it_works_after_a_fork():
    expected = count_pairs()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_pairs).get(60) == expected


def endless_file():
    """A document, and a helper for it that says when it has started and then waits until it is let go."""
    Path("helper").write_text("#!/bin/sh\necho >started\ncat go\n")
    Path("helper").chmod(0o755)
    subprocess.run(["mkfifo", "started", "go"], check=True)
    return [str(SAMPLES / "formats/pandoc.docx"), str(ESSAYS)]


def test_other_threads_run_during_a_scan():
    documents, reports = endless_file(), []
    thread = threading.Thread(target=lambda: reports.append(shingler.scan(documents, helper="./helper")))
    thread.start()
    Path("started").read_text()
    Path("go").write_text("")
    thread.join()
    assert "crashed" in reports[0].skipped[0].reason, "with the GIL held, the reader would have timed out"


def test_ctrl_c_stops_a_scan():
    # A job in the background starts with the signal ignored.
    script = "import shingler, signal; signal.signal(signal.SIGINT, signal.default_int_handler); "
    script += f"shingler.scan({endless_file()}, helper='./helper')"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE, text=True) as python:
        Path("started").read_text()
        python.send_signal(signal.SIGINT)
        # The reader's own limit is 20 seconds.
        assert python.communicate(timeout=15)[1].endswith("KeyboardInterrupt\n")
    Path("go").write_text("")


def test_the_command_is_installed():
    assert "3 pairs stand out" in command("scan", ROOT / "corpus").stdout
    assert command("scan", ROOT / "corpus", "--fail-above=0.1").returncode == 1
    assert command("scan", "--no-such-flag").returncode == 2
    assert command("--version").stdout == f"shingler {shingler.__version__}\n"


def test_documents_are_read_by_a_package_that_was_moved(tmp_path):
    """As in a packed environment on a cluster, nothing but the path of the calling process leads to the package."""
    shutil.copytree(Path(shingler.__file__).parent, tmp_path / "moved/shingler")
    script = "import sys; sys.path.insert(0, sys.argv[1]); import shingler; print(shingler.read_text(sys.argv[2]))"
    (tmp_path / "importlib.py").write_text("raise SystemExit(3)")
    document = ROOT / "corpus/ada.docx"
    command = [sys.executable, "-I", "-S", "-c", script, tmp_path / "moved", document]
    assert subprocess.check_output(command, cwd=tmp_path, text=True) == shingler.read_text(document) + "\n"
