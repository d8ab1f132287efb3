/** The entry point for the site's /sandbox page. The page is imported separately, so that its styles load with it. */
export async function mount(element: HTMLElement): Promise<void> {
  (await import("./page/page")).show(element);
}
