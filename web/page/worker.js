// Runs the engine off the main thread, so that the page can stop it at any time. web/engine/src/host.rs is its other
// half.

const DATABASE_SIGNATURE = "SQLite format 3\0";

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

/**
 * Reads a file. If the engine cannot use it, this records why in `faults` and returns no bytes.
 * @param {import("./protocol.js").Picked} file
 * @param {Map<string, import("./protocol.js").Fault>} faults
 */
async function read({ name, content }, faults) {
  try {
    const bytes = new Uint8Array(await content.arrayBuffer());
    if (String.fromCharCode(...bytes.subarray(0, DATABASE_SIGNATURE.length)) !== DATABASE_SIGNATURE) return bytes;
    faults.set(name, { kind: "archive" });
  } catch {
    faults.set(name, { kind: "locked" });
  }
  return new Uint8Array();
}

/**
 * Starts the engine, queues the bytes of the job's files for it, and returns the request in the form that it expects.
 * @param {import("./protocol.js").Request & {kind: "scan"}} request
 */
async function prepare({ module, files, faults, ...rest }) {
  await start(module);
  for (const [done, file] of [...files].reverse().entries()) {
    postMessage({ kind: "progress", stage: "opening", done, total: files.length });
    messages.push(await read(file, faults));
  }
  return { ...rest, files: files.map(({ name, role }) => ({ name, role })), faults: Object.fromEntries(faults) };
}

addEventListener("message", async (/** @type {MessageEvent<import("./protocol.js").Request>} */ { data }) => {
  try {
    const request = data.kind === "scan" ? await prepare(data) : data;
    messages.push(new TextEncoder().encode(JSON.stringify(request)));
  } catch (error) {
    return postMessage({ kind: "failure", message: `This browser could not start the engine (${error}). Try a newer one.` });
  }
  try {
    engine.answer();
  } catch {
    postMessage({ kind: "crash" });
  }
});
