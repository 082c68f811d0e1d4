//! What release 5ddc9c8 promised. These tests may gain cases, but none may change.

mod api;
mod commands;
mod stored;
