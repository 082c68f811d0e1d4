// Files from a chooser, from a drop and from the sample class.

import { embedded } from "../../src/report/html/dom.js";

/** @typedef {import("./protocol.js").Picked} Picked */

/** Beyond these limits, a browser runs out of memory after a long wait. */
export const MOST_FILES = 50_000;
export const MOST_BYTES = 1e9;
export const SAMPLE_FOLDER = "sample class/";

/**
 * @param {Iterable<File>} files
 * @returns {Picked[]}
 */
export function chosenFiles(files) {
  return [...files].map((content) => ({ name: content.webkitRelativePath || content.name, content }));
}

/**
 * Every dropped file, and those in dropped folders. It stops once there are too many.
 * @param {DataTransfer} transfer
 */
export async function droppedFiles(transfer) {
  const picked = [];
  // A drop's items become invalid at the first `await`, so all of them are opened before it.
  for (const files of [...transfer.items].map(filesOfItem)) {
    for await (const file of await files) {
      if (picked.push(file) > MOST_FILES) return picked;
    }
  }
  return picked;
}

/**
 * @param {DataTransferItem & {getAsFileSystemHandle?: () => Promise<FileSystemHandle>}} item
 * @returns {Promise<AsyncIterable<Picked> | Picked[]>}
 */
async function filesOfItem(item) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (!entry?.isDirectory) return chosenFiles(file ? [file] : []);
  // Only Chromium has file system handles. They are needed there, because it refuses to list a directory entry for a
  // page that was opened from disk.
  return isSecureContext && item.getAsFileSystemHandle ? filesOfHandle(await item.getAsFileSystemHandle(), "") : filesOfEntry(entry);
}

/**
 * @param {FileSystemHandle} handle
 * @param {string} folder
 * @returns {AsyncGenerator<Picked>}
 */
async function* filesOfHandle(handle, folder) {
  const name = folder + handle.name;
  if (handle instanceof FileSystemFileHandle) yield { name, content: await handle.getFile() };
  else for await (const child of /** @type {FileSystemDirectoryHandle} */ (handle).values()) yield* filesOfHandle(child, `${name}/`);
}

/**
 * @param {FileSystemEntry} entry
 * @returns {AsyncGenerator<Picked>}
 */
async function* filesOfEntry(entry) {
  if (entry.isFile) {
    yield { name: entry.fullPath.slice(1), content: await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject)) };
    return;
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {() => Promise<FileSystemEntry[]>} Each call gives at most a hundred entries. */
  const next = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  for (let children = await next(); children.length > 0; children = await next()) {
    for (const child of children) yield* filesOfEntry(child);
  }
}

/** @returns {Picked[]} */
export function sampleClass() {
  /** @type {Record<string, string>} */
  const files = JSON.parse(embedded("sample-class"));
  return Object.entries(files).map(([name, text]) => {
    return { name: SAMPLE_FOLDER + name, content: new File([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))], name) };
  });
}

/** @type {(a: File, b: File) => boolean} */
const isSameFile = (a, b) => a.size === b.size && a.lastModified === b.lastModified;

/**
 * Whether the browser can still read a file. It cannot once the file has been saved again or moved.
 * @param {Picked} file
 */
export function isReadable({ content }) {
  return content.slice(0, 1).arrayBuffer().then(() => true, () => false);
}

/**
 * The old files and the new. A new file takes the place of an old one only if it is the same, or the old one can no longer
 * be read. Otherwise both are kept, as `reading.pdf` and `reading (2).pdf`, or `class/` and `class (2)/`.
 * @param {Picked[]} old
 * @param {Picked[]} added
 */
export async function combined(old, added) {
  const all = new Map(old.map((file) => [file.name, file]));
  const topOf = (/** @type {Picked} */ { name }) => name.split("/")[0];
  const tops = new Set([...old, ...added].map(topOf));
  /** @type {Map<string, string>} */
  const renamed = new Map();
  for (const file of added) {
    const [top, other] = [topOf(file), all.get(file.name)];
    if (!other || renamed.has(top) || isSameFile(other.content, file.content) || !(await isReadable(other))) continue;
    const numbered = (/** @type {number} */ number) => (top === file.name ? top.replace(/(\.[^.]*)?$/, ` (${number})$1`) : `${top} (${number})`);
    let number = 2;
    while (tops.has(numbered(number))) number += 1;
    tops.add(numbered(number));
    renamed.set(top, numbered(number));
  }
  for (const { name, content } of added) {
    const newName = name.replace(/^[^/]*/, (top) => renamed.get(top) ?? top);
    all.set(newName, { name: newName, content });
  }
  return [...all.values()];
}

/**
 * Moves the files into `folder` if one of them has the same name as a different file among the `others`. That often
 * happens with the zips of two years.
 * @param {Picked[]} files
 * @param {Picked[]} others
 * @param {string} folder
 */
export function namedApart(files, others, folder) {
  const taken = new Map(others.map(({ name, content }) => [name, content]));
  const clashes = files.some(({ name, content }) => {
    const other = taken.get(name);
    return other && !isSameFile(other, content);
  });
  return clashes ? files.map(({ name, content }) => ({ name: `${folder}/${name}`, content })) : files;
}
