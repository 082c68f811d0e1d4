use crate::support::ROOT;

fn identifiers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The first step of each path that starts with `crate::`.
fn imports(source: &str) -> Vec<&str> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    paths.flat_map(|path| identifiers(path).take(if path.starts_with('{') { usize::MAX } else { 1 })).collect()
}

#[test]
fn the_architecture_page_lists_every_module_and_imports_point_up_the_list() {
    let page = std::fs::read_to_string(format!("{ROOT}/docs/architecture.md")).unwrap();
    let first_cells = page.lines().filter(|line| line.starts_with("| `")).map(|row| row.split('|').nth(1).unwrap());
    let order: Vec<_> = first_cells.flat_map(identifiers).filter(|&word| word != "rs").collect();
    let root = std::fs::read_to_string(format!("{ROOT}/src/lib.rs")).unwrap();
    let rank = |name: &str| {
        let mut exports = root.lines().filter_map(|line| line.strip_prefix("pub use "));
        let export = exports.find(|export| identifiers(export).any(|word| word == name));
        let module = export.and_then(|export| identifiers(export).next()).unwrap_or(name);
        order.iter().position(|&listed| listed == module).unwrap_or_else(|| panic!("{module} is not on the page"))
    };
    for entry in walkdir::WalkDir::new(format!("{ROOT}/src")) {
        let path = entry.unwrap().into_path();
        let below = path.strip_prefix(format!("{ROOT}/src")).unwrap().to_str().unwrap();
        let Some(module) = identifiers(below).next().filter(|_| below.ends_with(".rs")) else { continue };
        if !matches!(module, "lib" | "main") {
            let (own, source) = (rank(module), std::fs::read_to_string(&path).unwrap());
            imports(&source).into_iter().for_each(|import| assert!(rank(import) <= own, "{below} uses {import}"));
        }
    }
}
