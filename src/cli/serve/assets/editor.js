// The text editor: line numbers, with each finding at its line.

import { checkAsTyped } from "./live.js";

/**
 * @param {HTMLFormElement} form
 * @param {HTMLTextAreaElement} text
 * @param {HTMLElement} gutter
 * @returns {void}
 */
export function startEditor(form, text, gutter) {
  /** @returns {void} */
  function numberLines() {
    const lines = text.value.split("\n").map((_, index) => {
      const line = document.createElement("div");
      line.textContent = String(index + 1);
      return line;
    });
    for (const finding of form.querySelectorAll("[data-line]")) {
      const line = lines[Number(finding.getAttribute("data-line")) - 1];
      line?.classList.add(finding.parentElement?.className ?? "error");
      line?.setAttribute("title", finding.getAttribute("title") ?? "");
    }
    gutter.replaceChildren(...lines);
    gutter.scrollTop = text.scrollTop;
  }

  text.addEventListener("scroll", () => {
    gutter.scrollTop = text.scrollTop;
  });
  text.addEventListener("input", numberLines);
  form.addEventListener("click", (event) => {
    const line = event.target instanceof Element ? Number(event.target.getAttribute("data-line")) : 0;
    if (!line) return;
    const end = text.value.split("\n").slice(0, line).join("\n").length;
    text.focus();
    text.setSelectionRange(text.value.lastIndexOf("\n", end - 1) + 1, end);
    text.scrollTop = (gutter.children[0]?.clientHeight ?? 0) * (line - 4);
  });
  checkAsTyped(form, numberLines);
  numberLines();
}
