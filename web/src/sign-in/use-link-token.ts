import { useLayoutEffect, useState } from "preact/hooks";

/** The secret after the `#` of a mailed link, which is taken out of the address bar and the history. */
export function useLinkToken(): string {
  const [token, setToken] = useState(location.hash.slice(1));

  useLayoutEffect(() => {
    function take() {
      if (!location.hash) return;
      setToken(location.hash.slice(1));
      history.replaceState(null, "", location.pathname);
    }
    take();
    // A second link opened in this tab changes only the fragment.
    addEventListener("hashchange", take);
    return () => removeEventListener("hashchange", take);
  }, []);

  return token;
}
