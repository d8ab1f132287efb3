/** The kits' files, which scripts/build generates. Each kit maps a path to its text. */
import pythonUrl from "../../generated/python.json?url";
import typescriptUrl from "../../generated/typescript.json?url";
import { fetchAsset, once } from "../assets";

export type Files = Record<string, string>;

export const pythonKit = once<Files>(async () => (await fetchAsset(pythonUrl)).json());
export const typescriptKit = once<Files>(async () => (await fetchAsset(typescriptUrl)).json());

/** Makes the paths of an `import.meta.glob` relative to a folder. */
export function below(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([path, text]) => [path.split(`/${folder}/`)[1], text]));
}
