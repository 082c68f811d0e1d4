//! Holds the source to the architecture page.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::ROOT;

/// The code of each file, without comments, by its module's path. The root's path is empty.
struct Modules(BTreeMap<String, String>);

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

fn parent(module: &str) -> &str {
    module.rsplit_once('/').map_or("", |(parent, _)| parent)
}

fn child(module: &str, name: &str) -> String {
    format!("{module}/{name}").trim_start_matches('/').into()
}

impl Modules {
    fn read() -> Self {
        let mut modules = BTreeMap::new();
        for entry in walkdir::WalkDir::new(format!("{ROOT}/src")) {
            let path = entry.unwrap().into_path();
            let below = path.strip_prefix(format!("{ROOT}/src")).unwrap().to_str().unwrap().replace('\\', "/");
            if let Some(name) = below.strip_suffix(".rs").filter(|&name| name != "main") {
                let source = std::fs::read_to_string(&path).unwrap();
                let code: Vec<_> = source.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
                modules.insert(if name == "lib" { "" } else { name.trim_end_matches("/mod") }.into(), code.join("\n"));
            }
        }
        Self(modules)
    }

    /// The module of `parent` that a name is, or that it is re-exported from.
    fn origin(&self, parent: &str, name: &str) -> Option<String> {
        let uses = self.0[parent].split(';').filter_map(|statement| Some(statement.split_once("use ")?.1));
        let exporter =
            uses.filter(|path| identifiers(path).any(|word| word == name)).find_map(|path| identifiers(path).next());
        let defines = |module: &&String| {
            ["struct", "enum"].iter().any(|kind| self.0[*module].contains(&format!("pub {kind} {name} ")))
        };
        let mut children = self.0.keys().filter(|module| !module.is_empty() && self::parent(module) == parent);
        let named = [Some(name), exporter]
            .into_iter()
            .flatten()
            .map(|name| child(parent, name))
            .find(|module| self.0.contains_key(module));
        named.or_else(|| children.find(defines).cloned())
    }

    /// The modules of `parent` that some code reaches by paths that start with `prefix`.
    fn imports(&self, code: &str, prefix: &str, parent: &str) -> BTreeSet<String> {
        let names = code.split(prefix).skip(1).flat_map(|path| match path.strip_prefix('{') {
            Some(list) => identifiers(list.split(';').next().unwrap()).collect(),
            None => Vec::from_iter(identifiers(path).next()),
        });
        names.filter_map(|name| self.origin(parent, name)).collect()
    }
}

#[test]
fn the_architecture_page_lists_every_module_and_imports_point_up_the_list() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let first_cells = page.lines().filter(|line| line.starts_with("| `")).map(|row| row.split('|').nth(1).unwrap());
    let order: Vec<_> = first_cells.flat_map(identifiers).collect();
    let rank = |name: &str| {
        order.iter().position(|&listed| listed == name).unwrap_or_else(|| panic!("{name} is not on the page"))
    };
    let modules = Modules::read();
    for (module, code) in modules.0.iter().filter(|(module, _)| !module.is_empty()) {
        let own = rank(module.split('/').next().unwrap());
        for import in modules.imports(code, "crate::", "") {
            assert!(rank(&import) <= own, "{module} uses {import}");
        }
    }
}

#[test]
fn the_files_of_a_folder_import_each_other_in_no_circle() {
    let modules = Modules::read();
    let inside_folders = modules.0.iter().filter(|(module, _)| module.contains('/'));
    let mut left: BTreeMap<_, _> = inside_folders
        .map(|(module, code)| (module.clone(), modules.imports(code, "super::", parent(module))))
        .collect();
    assert!(
        left["matching/exact/buckets"].contains("matching/exact/winnow")
            && left["report/text"].contains("report/model")
    );
    while let Some(free) =
        left.keys().find(|module| left[*module].iter().all(|import| import == *module || !left.contains_key(import)))
    {
        left.remove(&free.clone());
    }
    assert_eq!(left, BTreeMap::new());
}

#[test]
fn the_engine_uses_no_disk_and_no_database() {
    let engine = ["util", "hash", "token", "collection", "matching", "judge", "report", "scan/engine", "load"];
    for (module, code) in
        Modules::read().0.iter().filter(|(module, _)| engine.iter().any(|part| module.starts_with(part)))
    {
        let is_outside = |word: &&str| matches!(*word, "fs" | "Path" | "PathBuf" | "File" | "rusqlite" | "archive");
        // In quotes, "fs" is the extension of F#.
        assert_eq!(identifiers(&code.replace("\"fs\"", "")).find(is_outside), None, "{module}");
    }
}
