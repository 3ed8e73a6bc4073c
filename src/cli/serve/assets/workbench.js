// Every page works without scripts. They keep a form's inputs in step with its procedure, check an
// edit as it is typed, and say when a result no longer belongs to the form beside it.

import { startEditor } from "./editor.js";
import { refresh } from "./live.js";
import { startProposal } from "./propose.js";

document.documentElement.classList.add("scripted");

document.addEventListener("change", ({ target }) => {
  const form = target instanceof Element && target.hasAttribute("data-refresh") ? target.closest("form") : null;
  if (form) refresh(form, "refresh");
});

document.addEventListener("input", ({ target }) => {
  if (target instanceof Element && target.closest("form[data-computes]")) {
    document.getElementById("outdated")?.removeAttribute("hidden");
  }
});

const link = document.getElementById("link");
link?.addEventListener("click", async (event) => {
  // Browsers give a clipboard only to a local or an encrypted page. Elsewhere the link just opens.
  if (!(link instanceof HTMLAnchorElement && navigator.clipboard)) return;
  event.preventDefault();
  try {
    await navigator.clipboard.writeText(link.href);
    link.textContent = "Link copied";
  } catch {
    window.location.assign(link.href);
  }
});

const [text, gutter, change] = ["text", "gutter", "change"].map((id) => document.getElementById(id));
if (text instanceof HTMLTextAreaElement && text.form && gutter) startEditor(text.form, text, gutter);
if (change instanceof HTMLFormElement) startProposal(change);
