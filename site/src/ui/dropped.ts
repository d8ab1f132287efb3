/** A replay file may be dropped on any page. */
import { useLayoutEffect, useState } from "preact/hooks";
import { navigate, setQuery } from "../router";

/** The file that the page at /replay shows. `serial` increases each time that a file is chosen. */
export const chosen: { file?: File; serial: number } = { serial: 0 };

export function chooseFile(file: File | undefined): void {
  if (!file) return;
  chosen.file = file;
  chosen.serial++;
  if (location.pathname === "/replay") setQuery({});
  else navigate("/replay");
}

/** Returns whether a file is being dragged over the window. */
export function useDroppedFiles(enabled: boolean): boolean {
  const [dragging, setDragging] = useState(false);
  useLayoutEffect(() => {
    if (!enabled) return;
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop") chooseFile(event.dataTransfer.files[0]);
    };
    const stop = new AbortController();
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, handle, stop);
    return () => stop.abort();
  }, [enabled]);
  return dragging;
}
