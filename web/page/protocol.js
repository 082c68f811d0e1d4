// The requests that the page sends to the engine, and the events that it receives. web/engine/src/protocol.rs has the
// same types.

/** @typedef {"submissions" | "assignment" | "sources" | "teams"} Role */
/** @typedef {{name: string, content: File}} Picked A file, with its path in what was dropped. */
/** @typedef {{name: string, text: string}} Text */
/** @typedef {{by: string, name_columns: string[], text_columns: string[], quotes: boolean, references: boolean, verbatim: boolean}} Choices */
/** @typedef {{files: (Picked & {role: Role})[], texts: Text[], choices: Choices}} Job */
/** @typedef {{kind: "crash" | "locked" | "archive"} | {kind: "hang", seconds: number}} Fault */
/** @typedef {{kind: "scan", files: {name: string, role: Role}[], texts: Text[], choices: Choices, faults: Record<string, Fault>, module: string}} ScanRequest */
/** @typedef {{kind: "file", bytes: ArrayBuffer} | ScanRequest | {kind: "save", format: string, anonymize: boolean}} Request A scan's files come before it, the last one first. */

/** @typedef {{kind: "enter", path: string, size: number} | {kind: "leave"} | {kind: "progress", stage: string, done: number, total: number}} Step */
/** @typedef {{kind: "report", widespread: Text[], teams_problem: string | null, bytes: ArrayBuffer} | {kind: "saved", bytes: ArrayBuffer}} Result */
/** @typedef {{kind: "unreadable", place: string, skipped: {path: string, reason: string}[]} | {kind: "large" | "crash" | "cancelled"} | {kind: "failure", message: string}} Problem */

export {};
