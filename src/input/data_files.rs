//! Files that a repository keeps but that no one writes by hand.

use super::name::{extension, file_name};

const DATA_EXTENSIONS: &[&str] = &[
    "json", "jsonl", "ndjson", "csv", "tsv", "xml", "svg", "ipynb", "snap", "golden", "stderr", "stdout", "log",
    "patch", "diff", "po", "pot", "pem", "crt", "dat", "data", "map", "sarif", "sum", "zip", "tar", "gz", "tgz", "7z",
    "xz", "txz", "bz2", "tbz", "tbz2", "xlsx", "xlsm", "xls", "ods", "epub", "mbox",
];
const NOTICE_NAMES: [&str; 7] = ["license", "licence", "copying", "copyright", "notice", "unlicense", "changelog"];

/// Whether a file is data or a licence, by its name.
pub(crate) fn is_data_or_licence(path: &str) -> bool {
    let (name, extension) = (file_name(path).to_lowercase(), extension(path));
    let is_notice = NOTICE_NAMES.iter().any(|notice| name.split(['.', '-']).next() == Some(notice))
        && matches!(&*extension, "" | "txt" | "md" | "rst" | "lesser");
    is_notice || DATA_EXTENSIONS.contains(&&*extension)
}
