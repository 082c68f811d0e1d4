// Runs the engine off the main thread, so that the page can stop it at any time. web/engine/src/host.rs is its other
// half.

/** @type {Uint8Array[]} */
const messages = [];
/** @type {{memory: WebAssembly.Memory, answer: () => void}} */
let engine;

/**
 * A view of the engine's memory. Addresses above 2 GB arrive as negative numbers, which `>>> 0` makes unsigned.
 * @type {(start: number, length: number) => Uint8Array<ArrayBuffer>}
 */
const memory = (start, length) => new Uint8Array(engine.memory.buffer, start >>> 0, length >>> 0);

const host = {
  waiting: () => messages[messages.length - 1].length,
  /** @param {number} start */
  take(start) {
    const message = /** @type {Uint8Array} */ (messages.pop());
    memory(start, message.length).set(message);
  },
  /** @type {(json: number, jsonLength: number, start: number, length: number) => void} */
  give(json, jsonLength, start, length) {
    const bytes = memory(start, length).slice().buffer;
    postMessage({ ...JSON.parse(new TextDecoder().decode(memory(json, jsonLength))), bytes }, { transfer: [bytes] });
  },
};

function unbound() {
  throw new Error("the engine called JavaScript that it has no binding for");
}

// Three libraries import wasm-bindgen functions for a clock and for random numbers. Reading never calls them, so stubs
// will do.
const bindings = new Proxy({}, { get: () => unbound });
const imports = { host, __wbindgen_placeholder__: bindings, __wbindgen_externref_xform__: bindings };

/** @param {string} module The WebAssembly module, gzipped and then encoded in base 64. */
async function start(module) {
  const text = atob(module);
  const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const unpacked = new Response(packed).body?.pipeThrough(new DecompressionStream("gzip"));
  const { instance } = await WebAssembly.instantiate(await new Response(unpacked).arrayBuffer(), imports);
  engine = /** @type {typeof engine} */ (instance.exports);
}

addEventListener("message", async (/** @type {MessageEvent<import("./protocol.js").Request>} */ { data }) => {
  if (data.kind === "file") return messages.push(new Uint8Array(data.bytes));
  try {
    if (data.kind === "scan") await start(data.module);
    messages.push(new TextEncoder().encode(JSON.stringify({ ...data, module: undefined })));
  } catch (error) {
    return postMessage({ kind: "failure", message: `This browser could not start the engine (${error}). Try a newer one.` });
  }
  try {
    engine.answer();
  } catch {
    postMessage({ kind: "crash" });
  }
});
