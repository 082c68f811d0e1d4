//! The interface to the web worker that runs this module. The two communicate only by messages.

use serde::Serialize;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The length of the next message that is waiting.
    safe fn waiting() -> usize;
    /// Copies that message to `start`, and removes it from the queue.
    fn take(start: *mut u8);
    /// Hands over some JSON and the bytes that go with it.
    fn give(json: *const u8, json_length: usize, bytes: *const u8, bytes_length: usize);
}

pub fn receive() -> Vec<u8> {
    let mut message = vec![0; waiting()];
    // SAFETY: the worker writes as many bytes as it has just said are waiting.
    unsafe { take(message.as_mut_ptr()) };
    message
}

pub fn send(event: &impl Serialize, bytes: &[u8]) {
    let json = serde_json::to_vec(event).unwrap_or_default();
    // SAFETY: the worker only copies the two slices, and does so before it returns.
    unsafe { give(json.as_ptr(), json.len(), bytes.as_ptr(), bytes.len()) };
}
