//! A folder to make files in and run the binary from, and text to fill the files with.

#[cfg(feature = "formats")]
pub mod documents;

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;

use serde_json::Value;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn sample(name: &str) -> String {
    String::from_utf8(sample_bytes(name)).unwrap()
}

pub fn sample_bytes(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(ROOT).join("tests/samples").join(name)).unwrap()
}

/// Made-up words, which two seeds share no phrase of.
pub fn prose(seed: u64, words: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let word = |_| {
        let mut letters = fastrand::Rng::with_seed(random.u64(..5000));
        (0..letters.usize(3..9)).map(|_| letters.lowercase()).collect::<String>()
    };
    (0..words).map(word).collect::<Vec<_>>().join(" ")
}

/// A zip of these names and contents.
pub fn zip(entries: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, content) in entries {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        std::io::Write::write_all(&mut zip, content.as_ref()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub struct Folder(tempfile::TempDir);

pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code().expect("killed by a signal"),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn fails_with(&self, message: &str) {
        assert_eq!(self.code, 2, "{}{}", self.stdout, self.stderr);
        assert!(self.stderr.contains(message), "{}", self.stderr);
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with two files, `a.txt` and `b.txt`.
    pub fn pair(a: impl AsRef<[u8]>, b: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("a.txt", a).write("b.txt", b);
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The binary with these arguments, which are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shingler"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        for variable in ["COLUMNS", "NO_COLOR", "CLICOLOR", "CLICOLOR_FORCE"] {
            command.env_remove(variable);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// The JSON report of a run that must succeed, checked against the schema.
    #[track_caller]
    pub fn report(&self, arguments: &str) -> Value {
        let run = self.run(&format!("{arguments} --format json"));
        assert_eq!(run.code, 0, "{}", run.stderr);
        let report = serde_json::from_str(&run.stdout).unwrap();
        check_schema(&report).unwrap();
        report
    }

    /// The text at a location of a report.
    pub fn text_at(&self, location: &Value) -> String {
        let text = self.command("text").arg(location["path"].as_str().unwrap()).output().unwrap().stdout;
        let (start, end) = (number(&location["start"]) as usize, number(&location["end"]) as usize);
        String::from_utf8(text).unwrap().chars().take(end).skip(start).collect()
    }
}

/// Validates against the published schema, made strict so that an undocumented field fails too.
pub fn check_schema(report: &Value) -> Result<(), String> {
    fn close(schema: &mut Value) {
        if let Some(object) = schema.as_object_mut() {
            object.values_mut().for_each(close);
            if object.contains_key("properties") {
                object.insert("additionalProperties".into(), false.into());
            }
        }
    }
    static SCHEMA: LazyLock<(boon::Schemas, boon::SchemaIndex)> = LazyLock::new(|| {
        let mut schema = serde_json::from_str(include_str!("../../../docs/report.schema.json")).unwrap();
        close(&mut schema);
        let (mut schemas, mut compiler) = (boon::Schemas::new(), boon::Compiler::new());
        compiler.add_resource("urn:report", schema).unwrap();
        let index = compiler.compile("urn:report", &mut schemas).unwrap();
        (schemas, index)
    });
    SCHEMA.0.validate(report, SCHEMA.1).map_err(|error| format!("{error:#}"))
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// One string field of each entry of a list.
#[track_caller]
pub fn column<'a>(entries: &'a Value, field: &str) -> Vec<&'a str> {
    list(entries).iter().map(|entry| entry[field].as_str().unwrap()).collect()
}

/// A report's pairs as "a b", in order of name.
pub fn pair_names(report: &Value) -> Vec<String> {
    let names = column(&report["pairs"], "a").into_iter().zip(column(&report["pairs"], "b"));
    let mut names: Vec<_> = names.map(|(a, b)| format!("{a} {b}")).collect();
    names.sort();
    names
}

/// Why a report skipped a file.
#[track_caller]
pub fn skip_reason<'a>(report: &'a Value, path: &str) -> &'a str {
    let entry = list(&report["skipped"]).iter().find(|entry| entry["path"] == path);
    entry.unwrap_or_else(|| panic!("{path} is not in {}", report["skipped"]))["reason"].as_str().unwrap()
}

/// The report on some files, which is the same whether or not they are zipped.
pub fn export_report(files: &[(&str, String)]) -> Value {
    let folder = Folder::new();
    files.iter().for_each(|(name, text)| _ = folder.write(format!("export/{name}"), text));
    let report = folder.write("export.zip", zip(files)).report("scan export.zip");
    assert_eq!(report.to_string().replace("export.zip", "export"), folder.report("scan export").to_string());
    report
}

/// The pairs that stand out, as "a b", in order of name.
pub fn pairs_out(report: &Value) -> Vec<String> {
    let pairs: Vec<_> = list(&report["pairs"]).iter().filter(|pair| pair["stands_out"] == true).collect();
    pair_names(&serde_json::json!({ "pairs": pairs }))
}

/// A pair's passages without what the rest of the collection decides about them.
pub fn aligned(pair: &Value) -> Vec<Value> {
    let sides = |passage: &Value| {
        ["a", "b"].map(|side| ["path", "start", "end", "matched"].map(|field| passage[side][field].clone()))
    };
    list(&pair["passages"])
        .iter()
        .map(|passage| serde_json::json!([passage["kind"], passage["matched_tokens"], sides(passage)]))
        .collect()
}
