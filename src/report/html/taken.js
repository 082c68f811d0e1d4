// The texts that the teacher took as supplied on the page, which the scan has left out.

import { counted, html } from "./dom.js";
import { data, host } from "./model.js";

export function takenAsSupplied() {
  const taken = data.page?.taken ?? [];
  const { undoTaken } = host;
  const entries = taken.map(({ name, excerpt, characters }, number) => {
    const facts = ` ${counted(characters, "character")}${name ? ` from ${name}` : ""}`;
    const undo = undoTaken && html("button", { class: "control", click: () => undoTaken(number) }, "Count it again");
    return html("div", { class: "entry" }, html("p", {}, html("bdi", {}, excerpt ? `“${excerpt}”` : `Text ${number + 1}:`), html("bdi", { class: "quiet" }, facts)), undo);
  });
  const remark = "These texts were set aside by hand, and the class was judged again without them. They count in no score.";
  return entries.length > 0 && html("section", { class: "card taken" }, html("h2", {}, "Taken as supplied"), html("p", { class: "quiet" }, remark), entries);
}
