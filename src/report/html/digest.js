// A short name for a text. Marks are stored under these, so the function must never change.

/**
 * Two 32-bit hashes, since a page that is served without TLS has no `crypto.subtle`.
 * @param {string} text
 */
export function digest(text) {
  let [low, high] = [1, 2];
  for (let at = 0; at < text.length; at++) {
    low = Math.imul(low ^ text.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(at), 0x9e3779b1);
  }
  return [low, high].map((half) => (half >>> 0).toString(36).padStart(7, "0")).join("");
}
