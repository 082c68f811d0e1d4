//! A change that maintains a repeat passes, and one that adds to it fails.

use super::{check, commit, git, repository};
use crate::code::program;
use crate::support::*;

/// Two pages with a passage of 45 words, and two programs with a block of 20 lines, committed and in a baseline.
fn with_old_copies() -> Folder {
    let folder = repository();
    write_copies(&folder, &passage("version 1.2"), &program(1, 20, "v"));
    folder.run("check --baseline base.json --update-baseline");
    commit(&folder);
    folder
}

fn passage(middle: &str) -> String {
    format!("{} {middle} {}", prose(1, 21), prose(2, 21))
}

fn write_copies(folder: &Folder, passage: &str, block: &str) {
    for (seed, name) in [(11, "a"), (12, "b")] {
        folder.write(format!("{name}.md"), format!("{}\n\n{passage}\n\n{}\n", prose(seed, 30), prose(seed + 10, 30)));
        folder.write(format!("{name}.py"), format!("{name} = 1\n{block}del {name}\n{}", program(seed, 9, name)));
    }
}

#[track_caller]
fn assert_exits(folder: &Folder, code: i32) {
    for gate in ["--since HEAD", "--baseline base.json", "--since HEAD --max-repeated 0.01"] {
        let (status, findings) = check(folder, gate);
        assert_eq!(status, code, "{gate}: {findings:?}");
    }
}

#[test]
fn the_same_edit_in_every_copy_passes() {
    let (folder, block) = (with_old_copies(), program(1, 20, "v"));
    for (middle, block) in
        [("version 1.3", block.replace("v1", "total")), ("the next version 1.2", format!("{block}log(x)\n"))]
    {
        write_copies(&folder, &passage(middle), &block);
        assert_exits(&folder, 0);
    }
    write_copies(&folder, &format!("{} version 1.2 {}", prose(1, 21), prose(3, 21)), &block);
    assert_eq!(check(&folder, "--since HEAD"), (0, vec![]), "the second half is rewritten in both");
}

#[test]
fn lengthening_every_copy_fails() {
    let (folder, block) = (with_old_copies(), program(1, 20, "v"));
    write_copies(&folder, &format!("{} {}", passage("version 1.2"), prose(3, 40)), &block);
    assert_exits(&folder, 1);
    write_copies(&folder, &passage("version 1.2"), &(block + &program(2, 10, "v")));
    assert_exits(&folder, 1);
}

#[test]
fn moving_a_copy_passes_and_keeping_both_fails() {
    let folder = with_old_copies();
    std::fs::rename(folder.path("a.md"), folder.path("z.md")).unwrap();
    folder.write("b.py", program(12, 9, "b")).write("c.py", program(13, 9, "c") + &program(1, 20, "v"));
    assert_exits(&folder, 0);
    git(&folder, "checkout b.py");
    assert_exits(&folder, 1);
    assert!(check(&folder, "--since HEAD").1[0].starts_with("c.py:"));
}

#[test]
fn a_copy_that_replaces_other_code_is_new() {
    let folder = with_old_copies();
    folder.write("a.py", folder.read("a.py").replace(&program(11, 9, "a"), &program(1, 20, "v")));
    assert_exits(&folder, 1);
}

#[test]
fn a_copy_that_comes_out_of_a_comment_or_loses_one_marker_is_new() {
    let code = "int f(int a) {\n".to_owned() + &program(1, 20, "v").replace('\n', ";\n") + "}\n";
    let (start, end) = ("// shingler:ignore-start\n", "// shingler:ignore-end\n");
    for (before, after) in [
        (format!("/*\n{code}*/\n"), code.clone()),
        (format!("{start}{code}{end}"), format!("{start}{code}")),
        (format!("{start}{code}{end}"), format!("{code}{end}")),
    ] {
        let folder = repository();
        commit(folder.write("a.c", &code).write("b.c", before));
        assert_eq!(check(folder.write("b.c", &after), "--since HEAD").0, 1, "{after}");
    }
}

#[cfg(all(unix, feature = "formats"))]
#[test]
fn a_document_that_git_stores_as_a_pointer_is_checked() {
    let folder = repository();
    folder.write(".git/clean", "echo version https://git-lfs.github.com/spec/v1; echo oid sha256:$(cksum)");
    std::fs::write(
        folder.path(".git/config"),
        folder.read(".git/config") + "[filter \"lfs\"]\nclean = sh .git/clean\n",
    )
    .unwrap();
    commit(folder.write(".gitattributes", "*.docx filter=lfs\n").write("a.md", sample_text()));
    git(&folder, "branch before");
    commit(folder.write("b.docx", sample_bytes("formats/libreoffice.docx")));
    assert_eq!(check(&folder, "--since before").0, 1);

    folder.write("b.docx", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n");
    folder.run("check --strict").fails_with("git lfs pull");
}

#[cfg(all(unix, feature = "formats"))]
fn sample_text() -> String {
    Folder::new().write("a.docx", sample_bytes("formats/libreoffice.docx")).run("text a.docx").stdout
}

#[test]
fn tracked_folders_are_read_whatever_their_names() {
    for (name, is_read) in [(".github", true), ("src/build", true), ("vendor", false)] {
        let folder = repository();
        commit(folder.write("a.txt", prose(1, 50)));
        assert_eq!(check(folder.write(format!("{name}/b.txt"), prose(1, 50)), "").0, 0, "untracked {name}");
        git(&folder, "add --all");
        assert_eq!(check(&folder, "--since HEAD").0, i32::from(is_read), "{name}");
        commit(&folder);
        assert_eq!(check(folder.write(format!("{name}/b.txt"), prose(1, 50) + " more"), "--since HEAD").0, 0, "{name}");
    }
}

#[test]
fn an_old_baseline_does_not_fail_on_what_its_release_never_read() {
    let folder = repository();
    commit(folder.write("a.txt", prose(1, 50)).write(".github/b.txt", prose(1, 50)));
    let run = folder.write("old.json", r#"{"shingler_baseline": 2, "accepted": []}"#).run("check --baseline old.json");
    assert!(run.code == 0 && run.stderr.contains("accepted 1 finding only because"), "{}", run.stderr);
    assert_eq!(check(folder.write("c.txt", prose(1, 50)), "--baseline old.json").1, ["a.txt:1 c.txt:1"]);
}

#[test]
fn a_folder_whose_case_differs_from_gits_is_read() {
    let folder = repository();
    commit(folder.write("a.txt", prose(1, 50)).write("docs/b.txt", prose(1, 50)));
    git(&folder, "config core.ignorecase true");
    std::fs::rename(folder.path("docs"), folder.path("Docs")).unwrap();
    assert_eq!(check(&folder, "").1, ["Docs/b.txt:1 a.txt:1"]);
    assert_eq!(check(&folder, "--since HEAD").0, 0);
    assert_eq!(check(folder.write("Docs/b.txt", prose(1, 50) + "\n" + &prose(1, 50)), "--since HEAD").0, 1);
}

#[test]
fn what_a_sparse_checkout_lacks_is_reported() {
    let folder = repository();
    commit(
        folder.write("here/a.txt", prose(1, 50)).write("gone/b.txt", prose(1, 50)).write("gone/c.txt", prose(2, 50)),
    );
    git(&folder, "sparse-checkout set here");
    assert_eq!(folder.run("check").stderr.matches("skipped gone: ").count(), 1);
    folder.run("check --strict").fails_with("sparse checkout");
    assert_eq!(["--exclude gone", "here"].map(|part| folder.run(&format!("check --strict {part}")).code), [0, 0]);
}

#[test]
#[cfg(feature = "formats")]
fn a_block_is_found_though_the_page_has_it_in_two_languages() {
    let (folder, code) = (Folder::new(), program(1, 20, "v").replace('\n', ";\n"));
    let more = program(2, 12, "w").replace('\n', ";\n");
    folder.write("guide.md", format!("```vue\n<script>\n{code}</script>\n```\n\n```js\n{code}{more}```\n"));
    let run = folder.write("a.js", format!("{code}{more}")).run("check");
    assert!(run.stdout.contains("note: it is here too, up to line 58"), "{}", run.stdout);
}

#[test]
#[cfg(feature = "formats")]
fn a_function_is_found_in_the_code_block_of_a_restructured_text_or_asciidoc_page() {
    let code = program(1, 20, "v");
    let indented: String = code.lines().map(|line| format!("   {line}\n")).collect();
    let pages = [
        ("guide.rst", format!("Use it so.\n\n.. code-block:: python\n   :linenos:\n\n{indented}\nThat is all.\n")),
        ("guide.adoc", format!("Use it so.\n\n[source,python]\n.A title\n----\n{code}----\n\nThat is all.\n")),
    ];
    for (name, page) in pages {
        let folder = Folder::new();
        let run = folder.write(name, &page).write("a.py", &code).run("check");
        assert!(run.code == 1 && run.stdout.contains(&format!("repeated at {name}:6")), "{}", run.stdout);
        // The same block in two pages is one finding, as prose, and not another as code.
        let run = folder.write("a.py", "").write(format!("again-{name}"), &page).run("check");
        assert!(run.stdout.contains(": 1 finding"), "{}", run.stdout);
    }
}

#[test]
fn a_check_of_some_paths_since_a_commit_says_that_it_read_no_others() {
    let folder = Folder::new();
    git(&folder, "init");
    commit(folder.write("a.txt", prose(1, 50)).write("b.txt", prose(2, 50)));
    folder.write("b.txt", prose(1, 50));
    let [partial, whole] = ["check b.txt --since HEAD", "check --since HEAD"].map(|command| folder.run(command));
    assert!(partial.code == 0 && partial.stderr.contains("a copy of any other file"), "{}", partial.stderr);
    assert_eq!((whole.code, &*whole.stderr), (1, ""));
}
