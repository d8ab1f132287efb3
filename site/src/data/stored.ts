/** Values that the browser stores. If storage is forbidden or full, they last until the page is closed. */
const unsaved = new Map<string, unknown>();

export function loadStored(key: string): unknown {
  if (unsaved.has(key)) return unsaved.get(key);
  try {
    return JSON.parse(localStorage.getItem(`acb.${key}`) ?? "null");
  } catch {
    return null;
  }
}

export function saveStored(key: string, value: unknown): void {
  try {
    localStorage.setItem(`acb.${key}`, JSON.stringify(value));
  } catch {
    unsaved.set(key, value);
  }
}
