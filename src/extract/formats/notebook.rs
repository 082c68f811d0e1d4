//! Jupyter notebooks (nbformat 3 and 4): the cells, without their outputs.

use serde::Deserialize;
use serde_json::Value;

use super::markdown;
use super::marked_text::add_to_hidden_sample;
use crate::Unreadable;
use crate::extract::Extracted;

#[derive(Deserialize)]
struct Notebook {
    #[serde(default)]
    cells: Vec<NotebookCell>,
    #[serde(default)]
    worksheets: Vec<Notebook>,
    #[serde(default)]
    metadata: Value,
}

#[derive(Deserialize)]
struct NotebookCell {
    cell_type: String,
    /// One string, or a list of lines.
    #[serde(default, alias = "input")]
    source: Value,
}

pub(super) fn read(json: &str) -> Result<Extracted, Unreadable> {
    let notebook: Notebook = serde_json::from_str(json).map_err(|error| Unreadable::Damaged(error.to_string()))?;
    let (mut text, mut code, mut block_quotes) = (String::new(), Vec::new(), Vec::new());
    let (mut hidden, mut hidden_words, mut embedded) = (Vec::new(), String::new(), Vec::new());
    for cell in notebook.cells.iter().chain(notebook.worksheets.iter().flat_map(|sheet| &sheet.cells)) {
        let lines = cell.source.as_array().map_or(std::slice::from_ref(&cell.source), Vec::as_slice);
        let (source, start): (String, _) = (lines.iter().filter_map(Value::as_str).collect(), text.len());
        let shown = if cell.cell_type == "markdown" { markdown::read(&source) } else { source.into() };
        text += shown.text.trim_end();
        let place = |offset: u32| (start as u32 + offset).min(text.len() as u32);
        block_quotes.extend(shown.block_quotes.iter().map(|bytes| place(bytes.start)..place(bytes.end)));
        hidden.extend(shown.hidden.iter().map(|&at| place(at)));
        add_to_hidden_sample(&mut hidden_words, &shown.hidden_words);
        if cell.cell_type == "code" {
            match cell_magic(&text[start..]) {
                Some(("markdown" | "md" | "latex" | "txt", _)) => {}
                magic => {
                    embedded.extend(magic.map(|(name, body)| (name.into(), (start + body) as u32..text.len() as u32)));
                    code.push(start as u32..text.len() as u32);
                }
            }
        }
        text += "\n\n";
    }
    let language = ["/kernelspec/language", "/language_info/name"]
        .iter()
        .find_map(|path| notebook.metadata.pointer(path)?.as_str());
    Ok(Extracted {
        cells: Some((language.unwrap_or("python").into(), code)),
        embedded,
        block_quotes,
        hidden,
        hidden_words,
        ..text.into()
    })
}

/// If a cell starts with a magic such as `%%sql` or `%%writefile main.c`, returns what may name its language and the
/// offset of its second line. For `%%time` that is no language, so the cell stays in the notebook's.
fn cell_magic(cell: &str) -> Option<(&str, usize)> {
    let (line, body) = cell.trim_start().strip_prefix("%%")?.split_once('\n')?;
    let mut words = line.split_whitespace().filter(|word| !word.starts_with('-'));
    let name = match words.next()? {
        "writefile" | "file" => words.next()?.trim_matches(['"', '\'']).rsplit_once('.')?.1,
        "script" => words.next()?,
        "sx" | "system" | "!" => "sh",
        "cuda" | "cu" => "cpp",
        "bigquery" | "sparksql" | "read_sql" => "sql",
        name => name,
    };
    Some((name, cell.len() - body.len()))
}
