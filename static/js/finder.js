// Handles the keyboard and the mouse for a text box with suggestions, as in the ARIA combobox pattern.
// htmx fetches the suggestions. Listeners sit on the document, since htmx replaces the boxes.

const listOf = (box) => document.getElementById(box.getAttribute("aria-controls"));
const boxOf = (element) => element.closest(".finder")?.querySelector("[role=combobox]");
const highlighted = (box) => listOf(box).querySelector("[aria-selected=true]");

function highlight(box, option) {
  highlighted(box)?.removeAttribute("aria-selected");
  option?.setAttribute("aria-selected", "true");
  if (option) box.setAttribute("aria-activedescendant", option.id);
  else box.removeAttribute("aria-activedescendant");
}

function setOpen(box, isOpen) {
  highlight(box, null);
  listOf(box).hidden = !isOpen;
  box.setAttribute("aria-expanded", isOpen);
}

function choose(box, option) {
  box.value = option.dataset.value;
  setOpen(box, false);
  box.dispatchEvent(new Event("change", { bubbles: true }));
}

function step(box, by) {
  if (listOf(box).hidden) return box.dispatchEvent(new Event("suggest"));
  const options = [...listOf(box).querySelectorAll("[data-value]")];
  const current = options.indexOf(highlighted(box));
  highlight(box, options.at(current < 0 ? Math.min(by, 0) : (current + by) % options.length));
}

document.addEventListener("htmx:afterSwap", ({ target }) => {
  const box = boxOf(target);
  if (box) setOpen(box, document.activeElement === box);
});

document.addEventListener("keydown", (event) => {
  const box = boxOf(event.target);
  if (!box) return;
  const option = highlighted(box);
  if (event.key === "ArrowDown" || event.key === "ArrowUp") {
    event.preventDefault();
    step(box, event.key === "ArrowDown" ? 1 : -1);
  } else if (option && (event.key === "Enter" || event.key === "Tab")) {
    if (event.key === "Enter") event.preventDefault();
    choose(box, option);
  } else if (event.key === "Escape") {
    setOpen(box, false);
  }
});

// This acts on the press, because by the click the box would have lost the focus and closed its list.
document.addEventListener("mousedown", (event) => {
  const option = event.target.closest(".finder [data-value]");
  if (!option) return;
  event.preventDefault();
  choose(boxOf(option), option);
});

document.addEventListener("focusout", ({ target }) => {
  const box = boxOf(target);
  if (box && listOf(box)) setOpen(box, false);
});
