/** Gives the keys back to the picture. */
export function focusPicture(): void {
  document.querySelector<SVGElement>(".picture")?.focus({ preventScroll: true });
}
