/** The files that the build makes from docs/. Their names have no hash, so that an edit changes one file in dist. */
export const MANUAL_INDEX = "/manual/index.json";

export function manualPath(name: string): string {
  return `/manual/pages/${name}.json`;
}

export type Contents = { name: string; title: string }[];

export interface ManualPage {
  title: string;
  sections: { id: string; title: string }[];
  html: string;
}
