use crate::support::*;

/// The arguments of a shell line that has no more than double quotes and a comment.
fn arguments(line: &str) -> Vec<&str> {
    let parts = line.split(" #").next().unwrap().split('"').enumerate();
    parts
        .flat_map(|(number, part)| if number % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
#[cfg(feature = "formats")]
fn the_documented_commands_run_and_print_what_is_shown() {
    let folder = Folder::new();
    for entry in ["corpus", "tests/samples"]
        .into_iter()
        .flat_map(|samples| walkdir::WalkDir::new(format!("{ROOT}/{samples}")))
        .map(Result::unwrap)
        .filter(|entry| entry.file_type().is_file())
    {
        folder.write(entry.path().strip_prefix(ROOT).unwrap(), std::fs::read(entry.path()).unwrap());
    }
    let mut commands = 0;
    for page in ["README.md", "docs/find.md", "docs/code.md", "docs/archive.md"] {
        let text = std::fs::read_to_string(format!("{ROOT}/{page}")).unwrap().replace('\r', "");
        for (language, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
            let lines = block.lines().filter(|_| matches!(language, "sh" | "console"));
            for line in lines
                .filter_map(|line| line.trim_start_matches("$ ").strip_prefix("shingler "))
                .filter(|line| !line.starts_with("compared"))
            {
                let run = Run::from(folder.command("").args(arguments(line)).output().unwrap());
                assert_eq!(run.code, 0, "{page}: {line}: {}", run.stderr);
                assert!(
                    language == "sh"
                        || run.stdout.starts_with(block.split_once('\n').unwrap().1.trim_end_matches("…\n")),
                    "{page}: {}",
                    run.stdout
                );
                commands += 1;
            }
        }
    }
    assert!(commands >= 10);
}
