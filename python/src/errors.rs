//! Converts the library's errors to Python exceptions.

use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};
use shingler::Error;

pyo3::import_exception!(shingler._errors, ShinglerError);
pyo3::import_exception!(shingler._errors, UnreadableError);
pyo3::import_exception!(shingler._errors, TooLargeError);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        // Python chooses the subclass, such as FileNotFoundError, from the error number.
        Error::Path { path, source, .. } => {
            let cause = message.strip_prefix(&format!("{path}: ")).unwrap_or(&message).to_owned();
            PyOSError::new_err((source.raw_os_error(), cause, path))
        }
        Error::Unreadable { .. } | Error::NothingReadable { .. } => UnreadableError::new_err(message),
        Error::Setting { .. } | Error::EmptyPattern { .. } => PyValueError::new_err(message),
        Error::TooLarge { .. } => TooLargeError::new_err(message),
        _ => ShinglerError::new_err(message),
    }
}
