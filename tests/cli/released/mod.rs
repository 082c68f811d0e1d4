//! What the releases promised: 5ddc9c8, which is the first, and db6223d. These tests may gain cases, but none may
//! change.

#[macro_use]
mod shapes;

mod api;
mod commands;
mod second_api;
mod second_commands;
mod stored;
