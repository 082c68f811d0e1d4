//! The native module of the Python package. `shingler/_native.pyi` gives its types.

mod dedup;
mod distributed;
mod errors;
mod find;
mod options;
mod scan;
mod work;
mod writing;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, helper: Vec<OsString>) -> u8 {
    py.detach(|| shingler::cli::main(arguments, helper))
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(find::find, module)?)?;
    module.add_function(wrap_pyfunction!(scan::scan, module)?)?;
    module.add_function(wrap_pyfunction!(scan::read_text, module)?)?;
    module.add_function(wrap_pyfunction!(distributed::run_step, module)?)?;
    module.add_function(wrap_pyfunction!(distributed::min_term_users, module)?)?;
    module.add_function(wrap_pyfunction!(dedup::dedup, module)?)?;
    module.add_class::<dedup::Duplicates>()?;
    module.add_class::<scan::Report>()
}
