// Every page works without this script. It keeps a form's inputs in step with its procedure, and
// checks a rule file as it is typed. In both, the server makes the page again and the parts that
// are marked `data-swap` are taken from it.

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
async function refresh(form, action) {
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
 * @param {HTMLFormElement} form
 * @param {HTMLTextAreaElement} text
 * @param {HTMLElement} gutter
 * @param {HTMLButtonElement} save
 * @returns {void}
 */
function startEditor(form, text, gutter, save) {
  let timer = 0;
  let unsaved = document.getElementById("refused") !== null;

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
  text.addEventListener("input", () => {
    // Saving waits until what this text changes is on the page.
    save.disabled = true;
    unsaved = true;
    latest++;
    document.getElementById("saved")?.remove();
    numberLines();
    clearTimeout(timer);
    timer = setTimeout(async () => {
      if (await refresh(form, "check")) save.disabled = false;
      numberLines();
    }, PAUSE_MS);
  });
  form.addEventListener("click", (event) => {
    const line = event.target instanceof Element ? Number(event.target.getAttribute("data-line")) : 0;
    if (!line) return;
    const end = text.value.split("\n").slice(0, line).join("\n").length;
    text.focus();
    text.setSelectionRange(text.value.lastIndexOf("\n", end - 1) + 1, end);
    text.scrollTop = (gutter.children[0]?.clientHeight ?? 0) * (line - 4);
  });
  form.addEventListener("submit", () => {
    unsaved = false;
  });
  window.addEventListener("beforeunload", (event) => {
    if (unsaved) event.preventDefault();
  });
  numberLines();
}

document.addEventListener("change", ({ target }) => {
  const form = target instanceof Element && target.hasAttribute("data-refresh") ? target.closest("form") : null;
  if (form) refresh(form, "refresh");
});

const [text, gutter, save] = ["text", "gutter", "save"].map((id) => document.getElementById(id));
if (text instanceof HTMLTextAreaElement && text.form && gutter && save instanceof HTMLButtonElement) {
  startEditor(text.form, text, gutter, save);
}
