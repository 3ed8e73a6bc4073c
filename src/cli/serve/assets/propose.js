// The form that proposes a change: rows that come and go, and names that complete themselves.

import { checkAsTyped } from "./live.js";

const MOST_SUGGESTIONS = 6;

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement} button
 * @returns {void}
 */
function changeRows(form, button) {
  const row = button.closest("tr");
  if (!row) return;
  const empty = /** @type {HTMLElement} */ (row.cloneNode(true));
  for (const cell of empty.querySelectorAll("input")) {
    cell.value = "";
    cell.setAttribute("aria-label", `${cell.dataset.column}, new row`);
  }
  if (button.dataset.row === "add") {
    row.after(empty);
    empty.querySelector("input")?.focus();
    return;
  }
  // The last row stays, to be typed in.
  const next = row.nextElementSibling ?? empty;
  if (next === empty) row.after(empty);
  row.remove();
  next.querySelector("input")?.focus();
  form.dispatchEvent(new Event("input"));
}

/**
 * Offers the names that fit the word before the caret, by their own letters or by their titles.
 * @param {HTMLTextAreaElement} formula
 * @param {HTMLOptionElement[]} names
 * @returns {void}
 */
function suggest(formula, names) {
  const end = formula.selectionStart;
  const word = /[\p{L}_][\p{L}\d_.]*$/u.exec(formula.value.slice(0, end))?.[0].toLowerCase() ?? "";
  const isNew = word.length > 1 && !names.some((name) => name.value === word);
  const beginning = names.filter((name) => name.value.startsWith(word));
  const holding = names.filter((name) => `${name.value} ${name.label}`.toLowerCase().includes(word));
  const fitting = isNew ? [...new Set([...beginning, ...holding])].slice(0, MOST_SUGGESTIONS) : [];
  const buttons = fitting.map((name) => {
    const button = document.createElement("button");
    button.type = "button";
    button.textContent = `${name.value}: ${name.label}`;
    button.addEventListener("click", () => {
      formula.setRangeText(name.value, end - word.length, end, "end");
      formula.focus();
      formula.dispatchEvent(new Event("input", { bubbles: true }));
    });
    return button;
  });
  formula.parentElement?.querySelector(".suggestions")?.replaceChildren(...buttons);
}

/**
 * @param {HTMLFormElement} form
 * @returns {void}
 */
export function startProposal(form) {
  const names = /** @type {HTMLOptionElement[]} */ ([...form.querySelectorAll("#names option")]);
  form.addEventListener("input", ({ target }) => {
    if (target instanceof HTMLTextAreaElement && target.classList.contains("formula")) suggest(target, names);
  });
  form.addEventListener("click", ({ target }) => {
    if (target instanceof HTMLElement && target.dataset.row) changeRows(form, target);
  });
  checkAsTyped(form, () => {});
}
