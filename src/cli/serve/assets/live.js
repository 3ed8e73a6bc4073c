// Keeps a form in step with the server. The server makes the page again, and the parts that are
// marked `data-swap` are taken from it.

const PAUSE_MS = 400;

/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Control */

/** The number of the last request, so that a slow answer to an earlier one is dropped. */
let latest = 0;

/**
 * @param {ParentNode} part
 * @returns {Control[]}
 */
function controls(part) {
  return /** @type {Control[]} */ ([...part.querySelectorAll("input[id], select[id], textarea[id]")]);
}

/**
 * Puts a fresh part in the place of an old one, keeping the focus and whatever was typed meanwhile.
 * @param {Element} old
 * @param {Element} fresh
 * @returns {void}
 */
function swap(old, fresh) {
  const focused = document.activeElement?.id;
  const typed = new Map(controls(old).map((control) => [control.id, control.value]));
  for (const chosen of old.querySelectorAll("input[type=file]")) {
    fresh.querySelector(`[name="${CSS.escape(chosen.getAttribute("name") ?? "")}"]`)?.replaceWith(chosen);
  }
  old.replaceWith(fresh);
  for (const control of controls(fresh)) {
    const value = typed.get(control.id);
    const fits = !(control instanceof HTMLSelectElement) || [...control.options].some((o) => o.value === value);
    if (value !== undefined && fits) control.value = value;
  }
  if (focused && focused !== document.activeElement?.id) document.getElementById(focused)?.focus();
}

/**
 * @param {HTMLFormElement} form
 * @param {string} action
 * @returns {Promise<boolean>} whether the page now shows the answer to the last request
 */
export async function refresh(form, action) {
  const number = ++latest;
  const body = new FormData(form);
  body.set("action", action);
  form.setAttribute("aria-busy", "true");
  let page = null;
  try {
    const response = await fetch(form.getAttribute("action") ?? "", { method: "POST", body });
    if (response.ok) page = new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    // It is told below, like any other failure.
  }
  if (number !== latest) return false;
  form.removeAttribute("aria-busy");
  form.classList.toggle("unanswered", !page);
  for (const old of form.querySelectorAll("[data-swap]")) {
    const fresh = page?.getElementById(old.id);
    if (fresh) swap(old, fresh);
  }
  return true;
}

/**
 * Checks a form after each pause in typing, and warns before the page is left with it unsaved.
 * @param {HTMLFormElement} form
 * @param {() => void} checked is called when the findings are on the page
 * @returns {void}
 */
export function checkAsTyped(form, checked) {
  const save = /** @type {HTMLButtonElement} */ (form.querySelector("#save"));
  let timer = 0;
  let unsaved = form.hasAttribute("data-unsaved");
  form.addEventListener("input", () => {
    // Saving waits until what this changes is on the page.
    save.disabled = true;
    unsaved = true;
    latest++;
    form.setAttribute("aria-busy", "true");
    for (const outdated of form.querySelectorAll("#saved, #asking")) outdated.remove();
    clearTimeout(timer);
    timer = setTimeout(async () => {
      if (await refresh(form, "check")) save.disabled = false;
      checked();
    }, PAUSE_MS);
  });
  form.addEventListener("submit", () => {
    unsaved = false;
  });
  window.addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
}
