/**
 * A field shows its help while it has the focus. If that folded as soon as the mouse went down elsewhere,
 * what lies below would move from under the pointer, and the click would be lost.
 */
export function holdHelpUntilRelease(): void {
  const field = document.querySelector(".field:has(input:focus)");
  if (!field) return;
  field.toggleAttribute("data-held", true);
  addEventListener("mouseup", () => field.removeAttribute("data-held"), {
    once: true,
    capture: true,
  });
}
