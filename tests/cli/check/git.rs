//! What belongs to a repository, and what is new in it.

use super::{check, commit, git, repository};
use crate::code::program;
use crate::support::*;

#[test]
fn since_fails_only_on_changed_lines() {
    let folder = repository();
    folder
        .write("old1.txt", prose(1, 50))
        .write("old2.txt", prose(1, 50) + "\n")
        .write("source.txt", prose(2, 50))
        .write("ü b.txt", "one\n");
    ["add .", "commit -q -m one", "checkout -q -b topic", "mv old1.txt renamed.txt"]
        .iter()
        .for_each(|step| git(&folder, step));
    assert_eq!(check(folder.write("old2.txt", prose(1, 50) + "\nmore\n"), "--since main"), (0, vec![]));
    folder.write("ü b.txt", format!("one\n{}", prose(2, 50)));
    git(&folder, "commit -q -a -m two");
    assert_eq!(check(&folder, "--since main"), (1, vec!["ü b.txt:2 source.txt:1".into()]));
    assert_eq!(check(folder.write("untracked.txt", prose(1, 50)), "--since main").1.len(), 2);

    let clone = Folder::new();
    git(&clone, &format!("clone -q --depth 1 file://{} .", folder.path("").display()));
    clone.run("check --since origin/main").fails_with("git fetch --unshallow");
}

#[test]
fn git_says_what_belongs_to_the_repository() {
    let (folder, outside, text) = (repository(), Folder::new(), prose(1, 50));
    commit(folder.write("a.txt", &text).write(".gitignore", "*.tmp\n*.{txt,md}\n"));
    git(&folder, &format!("config core.excludesFile {}", outside.write("ignore", "notes\n").path("ignore").display()));
    git(&folder, "worktree add -q other");
    git(&folder, "-c protocol.file.allow=always submodule add -q ./ library");
    folder.write("notes/b.txt", &text).write("c.tmp", &text);
    assert_eq!(check(&folder, ""), (0, vec![]));
    assert_eq!(check(&folder, "a.txt library notes").1, ["a.txt:1 library/a.txt:1 notes/b.txt:1"], "unless named");

    git(&folder, "add --force c.tmp");
    assert_eq!(check(folder.write("d.md", &text), "--since HEAD").1, ["c.tmp:1 d.md:1 a.txt:1"]);
}

#[test]
fn without_git_the_ignore_files_decide() {
    let (folder, text) = (Folder::new(), prose(1, 50));
    folder.write(".git/broken", "").write(".gitignore", "*.{txt,md}\n{x}.rst\n");
    folder.write("a.txt", &text).write("b.md", &text).write("{x}.rst", &text);
    assert_eq!(check(&folder, "").1, ["a.txt:1 b.md:1"]);
    assert!(folder.run("check").stderr.contains("only .gitignore decides"));
}

#[test]
fn deleting_lines_can_make_a_copy() {
    let (folder, first, second) = (repository(), program(1, 7, "v"), program(2, 7, "v"));
    let before = format!("x = 1\n{first}# A remark.\n\nprint(x)\n{second}");
    commit(folder.write("a.py", first.clone() + &second).write("b.py", &before));
    folder.write("b.py", before.replace("print(x)\n", ""));
    assert_eq!(check(&folder, "--since HEAD").1, ["b.py:2 a.py:1"]);

    commit(&folder);
    folder.write("b.py", first + &second);
    assert_eq!(check(&folder, "--since HEAD"), (0, vec![]), "a comment, and a line outside the copy");
}

#[test]
fn an_old_copy_that_is_indented_is_not_new() {
    let (folder, block) = (repository(), program(1, 20, "v"));
    let indented: String = block.lines().map(|line| format!("    {line}\n")).collect();
    commit(folder.write("a.py", format!("def f(a):\n{indented}")).write("b.py", &block));
    assert_eq!(check(folder.write("b.py", format!("if ready(a):\n{indented}")), "--since HEAD"), (0, vec![]));
}

#[test]
fn an_edit_that_changes_no_token_is_no_new_copy() {
    let (first, second, words) = (program(1, 10, "v"), program(2, 10, "v"), [prose(1, 25), prose(2, 25)]);
    let (folder, code) = (repository(), |middle: &str| format!("{first}{middle}\n{second}"));
    folder.write("a.py", code("f(a, b)")).write("b.py", code("f(a, b)"));
    commit(folder.write("a.md", words.join("\n")).write("b.md", words.join("\n")));
    for edited in ["# Why.\nf(a, b)", "f(a, b)  # noqa", "f(\n    a,\n    b)"] {
        folder.write("b.py", code(edited)).write("b.md", words.join(" ").replacen(' ', "\n", 3));
        assert_eq!(check(&folder, "--since HEAD"), (0, vec![]), "{edited}");
    }

    commit(folder.write("b.md", format!("* {}\n* and more\n* {}\n", words[0], words[1])));
    folder.write("b.md", format!("* {}\n* {}\n", words[0], words[1]));
    assert_eq!(check(&folder, "--since HEAD").1, ["b.md:1 a.md:1"], "a bullet is no comment");
}

#[test]
fn a_copy_that_loses_its_markers_is_new() {
    let (folder, marked, old) = (repository(), program(1, 20, "v"), program(2, 20, "v"));
    let code = |start: &str, end: &str| format!("{start}{marked}\n{end}apart = 1\n{old}");
    folder.write("a.py", &marked).write("b.py", &old);
    commit(folder.write("c.py", code("# shingler:ignore-start\n", "# shingler:ignore-end\n")));
    folder.write("c.py", code("# shingler:ignore-start (why)\n", "#shingler:ignore-end\n"));
    assert_eq!(check(&folder, "--since HEAD"), (0, vec![]));
    assert_eq!(check(folder.write("c.py", code("", "")), "--since HEAD").1, ["c.py:1 a.py:1"]);
}

#[test]
fn a_copy_that_is_moved_in_from_where_nothing_is_checked_is_new() {
    for (old, options) in [("vendor", ""), ("tests", " --ignore-tests"), ("drafts", " --exclude drafts")] {
        let folder = repository();
        commit(folder.write("a.txt", prose(1, 50)).write(format!("{old}/b.txt"), prose(1, 50)));
        git(&folder, &format!("mv {old}/b.txt b.txt"));
        assert_eq!(check(&folder, &format!("--since HEAD{options}")).1, ["b.txt:1 a.txt:1"], "{old}");
    }
}

#[test]
fn a_merge_answers_only_for_what_neither_branch_had() {
    let folder = repository();
    commit(folder.write("a.txt", prose(1, 50)));
    git(&folder, "branch topic");
    commit(folder.write("b.txt", prose(1, 50)));
    git(&folder, "checkout -q topic");
    commit(folder.write("c.txt", prose(2, 50)));
    git(&folder, "merge -q --no-commit main");
    for arguments in ["--since main", "--pre-commit b.txt"] {
        assert_eq!(check(folder.write("b.txt", prose(1, 50)), arguments), (0, vec![]), "{arguments}");
        folder.write("b.txt", format!("{}\n", prose(2, 50)));
        assert_eq!(check(&folder, arguments).1, ["b.txt:1 c.txt:1"], "{arguments}");
    }
}

#[test]
#[cfg(unix)]
fn a_change_is_seen_through_a_link_to_the_repository() {
    let (folder, outside) = (repository(), Folder::new());
    commit(folder.write("a.txt", prose(1, 50)));
    std::os::unix::fs::symlink(folder.write("b.txt", prose(1, 50)).path(""), outside.path("link")).unwrap();
    assert_eq!(check(&folder, &format!("--since HEAD {}", outside.path("link").display())).1, ["b.txt:1 a.txt:1"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_change_is_seen_whatever_the_file_is_called_and_however_it_is_saved() {
    use std::os::unix::ffi::OsStrExt;

    let (start, text) = (format!("{}\n{}\n{}\n", prose(2, 9), prose(3, 9), prose(4, 9)), prose(1, 50));
    let names: [&[u8]; 6] =
        [b"caf\xE9.txt", b"a\"b\\c.txt", b"\x07\x1B\t .txt", "é ü.txt".as_bytes(), b"cr.txt", b"wide.txt"];
    for name in names {
        let (folder, path) = (repository(), std::ffi::OsStr::from_bytes(name));
        let saved = |text: &str| match name {
            b"cr.txt" => text.replace('\n', "\r").into_bytes(),
            b"wide.txt" => format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.into(),
        };
        commit(folder.write("source.txt", &text).write(path, saved(&start)));
        assert_eq!(check(folder.write(path, saved(&format!("{start}{text}"))), "--since HEAD").0, 1, "{path:?}");
    }
}
