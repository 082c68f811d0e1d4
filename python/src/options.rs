//! Converts keyword arguments to settings.

use std::ffi::OsString;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use shingler::report::Aside;
use shingler::{Settings, Unit};

#[derive(Default)]
pub struct Options {
    pub settings: Settings,
    /// 0 means one thread for each core.
    pub threads: usize,
}

impl Options {
    pub fn new(keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut options = Self::default();
        for (name, value) in keywords.iter().filter(|(_, value)| !value.is_none()) {
            let name: String = name.extract()?;
            options.set(&name, &value).map_err(|error| {
                let message = format!("{name}: {}", error.value(keywords.py()));
                let is_type = error.is_instance_of::<PyTypeError>(keywords.py());
                if is_type { PyTypeError::new_err(message) } else { PyValueError::new_err(message) }
            })?;
        }
        Ok(options)
    }

    fn set(&mut self, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        /// More threads gain nothing, and starting thousands takes minutes.
        const MAX_THREADS: usize = 256;
        const ASIDES: [(&str, Aside); 2] = [("quotes", Aside::Quotes), ("references", Aside::References)];
        const UNITS: [(&str, Unit); 3] = [("file", Unit::File), ("folder", Unit::Folder), ("row", Unit::Row)];
        let settings = &mut self.settings;
        match name {
            "min_match" => settings.min_match = value.extract()?,
            "min_score" => settings.min_score = Some(value.extract()?),
            "verbatim" => settings.verbatim = value.extract()?,
            "ignore" => {
                settings.ignore = strings(value)?.iter().map(|kind| choose(kind, &ASIDES)).collect::<PyResult<_>>()?
            }
            "include" => settings.include = strings(value)?,
            "exclude" => settings.exclude = strings(value)?,
            "encoding" => settings.encoding = Some(value.extract()?),
            "language" => settings.language = Some(value.extract()?),
            "ocr" => match value.extract::<bool>() {
                Ok(is_wanted) => settings.ocr = is_wanted.then(|| "eng".into()),
                Err(_) => settings.ocr = Some(value.extract()?),
            },
            "by" => settings.by = Some(choose(&value.extract::<String>()?, &UNITS)?),
            "name_columns" => settings.name_columns = strings(value)?,
            "text_columns" => settings.text_columns = strings(value)?,
            "against_only" => settings.against_only = value.extract()?,
            "names_are_keys" => settings.names_are_keys = value.extract()?,
            "teams" => settings.teams = value.extract()?,
            "helper" => match value.extract::<Vec<OsString>>() {
                Ok(words) => {
                    settings.helper = words.first().map(Into::into);
                    settings.helper_arguments = words.into_iter().skip(1).collect();
                }
                Err(_) => settings.helper = Some(value.extract()?),
            },
            "threads" => self.threads = MAX_THREADS.min(value.extract()?),
            _ => return Err(PyTypeError::new_err("there is no such setting")),
        }
        Ok(())
    }
}

/// One string, or a sequence of them.
fn strings(value: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    value.extract::<String>().map(|one| vec![one]).or_else(|_| value.extract())
}

fn choose<T: Copy>(given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    let chosen = choices.iter().find(|&&(name, _)| name == given).map(|&(_, choice)| choice);
    chosen.ok_or_else(|| PyValueError::new_err(format!("expected one of {names:?}, not {given:?}")))
}
