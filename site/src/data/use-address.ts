import { useEffect, useRef } from "preact/hooks";

/** Browsers limit how often the address may change. */
const DELAY_MS = 300;

/** Puts `address()` in the address bar after `state` has changed and then stayed the same. It causes no render. */
export function useAddress(state: string, address: () => string): void {
  const opened = useRef<string | undefined>(state);
  useEffect(() => {
    if (state === opened.current) return;
    opened.current = undefined;
    const { pathname } = location;
    const timer = setTimeout(() => {
      if (location.pathname === pathname) history.replaceState(null, "", address());
    }, DELAY_MS);
    return () => clearTimeout(timer);
  }, [state]);
}
