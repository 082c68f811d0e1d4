// Runs one scan in a worker. If reading a file crashes or hangs, the scan is restarted without that file.

import { embedded } from "../../src/report/html/dom.js";

/** @typedef {import("./protocol.js").Result | import("./protocol.js").Problem} Outcome */

/** The time limit for reading one file. The command allows 20 seconds plus one per megabyte, but a browser is slower. */
const SECONDS_ALLOWED = 30;
const SECONDS_FOR_MEGABYTE = 2;
/** After this many faults the files are unlikely to be the cause, so the scan gives up. */
const MOST_FAULTS = 30;
const DATABASE_SIGNATURE = "SQLite format 3\0";
/** @type {Outcome} */
const WOULD_NOT_START = { kind: "failure", message: "This browser would not start the scan. Try another one." };

export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {Map<string, import("./protocol.js").Fault>} */
  #faults = new Map();
  /** @type {{path: string, size: number}[]} A stack: the enclosing zips, and last the file that is being read. */
  #reading = [];
  #silentSeconds = 0;
  #hasFailed = false;
  /** @type {(outcome: Outcome | "again") => void} */
  #settle = () => {};

  /**
   * @param {import("./protocol.js").Job} job
   * @param {(step: import("./protocol.js").Step) => void} onStep
   * @returns {Promise<Outcome>}
   */
  async scan(job, onStep) {
    // Several texts may come from one file, so each gets a folder of its own.
    const texts = job.texts.map(({ name, text }, at) => ({ name: `supplied text ${at + 1}/${name.split("/").at(-1)}`, text }));
    const files = job.files.map(({ name, role }) => ({ name, role }));
    for (let restarts = 0; restarts <= MOST_FAULTS; restarts++) {
      const worker = this.#start(onStep);
      for (const [done, file] of [...job.files].reverse().entries()) {
        onStep({ kind: "progress", stage: "opening", done, total: files.length });
        const bytes = await this.#read(file);
        if (worker !== this.#worker) return this.#hasFailed ? WOULD_NOT_START : { kind: "cancelled" };
        worker.postMessage({ kind: "file", bytes }, [bytes]);
      }
      // Count ticks instead of reading the clock, so that time spent asleep is not blamed on a file.
      const watchdog = setInterval(() => this.#tick(), 1000);
      const outcome = await this.#ask({ kind: "scan", files, texts, choices: job.choices, faults: Object.fromEntries(this.#faults), module: embedded("engine") });
      clearInterval(watchdog);
      if (outcome !== "again") return outcome;
    }
    this.stop();
    return { kind: "crash" };
  }

  /**
   * The scan's report as a file.
   * @param {string} format
   * @param {boolean} anonymize
   */
  save(format, anonymize) {
    return /** @type {Promise<Outcome>} */ (this.#ask({ kind: "save", format, anonymize }));
  }

  stop() {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#settle({ kind: "cancelled" });
  }

  /**
   * A file's bytes, or none if the engine cannot use it. The worker cannot do this itself: in Safari, the worker of a page
   * that was opened from disk may not read a file.
   * @param {import("./protocol.js").Picked} file
   */
  async #read({ name, content }) {
    try {
      const bytes = await content.arrayBuffer();
      if (new TextDecoder().decode(bytes.slice(0, DATABASE_SIGNATURE.length)) !== DATABASE_SIGNATURE) return bytes;
      this.#faults.set(name, { kind: "archive" });
    } catch {
      this.#faults.set(name, { kind: "locked" });
    }
    return new ArrayBuffer(0);
  }

  /** @param {(step: import("./protocol.js").Step) => void} onStep */
  #start(onStep) {
    this.#worker?.terminate();
    this.#reading = [];
    const worker = (this.#worker = new Worker(URL.createObjectURL(new Blob([embedded("worker")], { type: "text/javascript" }))));
    worker.onerror = () => {
      [this.#worker, this.#hasFailed] = [undefined, true];
      this.#settle(WOULD_NOT_START);
    };
    worker.onmessage = ({ data: event }) => {
      if (worker !== this.#worker) return;
      this.#silentSeconds = 0;
      if (event.kind === "enter") this.#reading.push(event);
      if (event.kind === "leave") this.#reading.pop();
      if (["enter", "leave", "progress"].includes(event.kind)) onStep(event);
      else if (event.kind === "crash" && this.#reading.length > 0) this.#blame({ kind: "crash" });
      else this.#settle(event);
    };
    return worker;
  }

  /**
   * @param {import("./protocol.js").Request} request
   * @returns {Promise<Outcome | "again">}
   */
  #ask(request) {
    this.#worker?.postMessage(request);
    return new Promise((resolve) => (this.#settle = resolve));
  }

  #tick() {
    const file = this.#reading.at(-1);
    const seconds = SECONDS_ALLOWED + SECONDS_FOR_MEGABYTE * Math.floor((file?.size ?? 0) / 2 ** 20);
    if (file && ++this.#silentSeconds > seconds) this.#blame({ kind: "hang", seconds });
  }

  /** @param {import("./protocol.js").Fault} fault */
  #blame(fault) {
    this.#faults.set(this.#reading[this.#reading.length - 1].path, fault);
    this.#reading = [];
    this.#settle("again");
  }
}
