// Starts a saved report.

import { download, embedded } from "./dom.js";
import { withMarks } from "./marks.js";
import { showReport } from "./viewer.js";

// A scan recognises a report by these first lines, and does not compare it.
const source = `<!doctype html>\n\x3c!-- A shingler report -->\n${document.documentElement.outerHTML}\n`;

showReport(JSON.parse(embedded("data")), JSON.parse(embedded("marks")), { save: () => download("report.html", withMarks(source)) });
