import { useRefreshed } from "../ui/use-refreshed";
import { loadDepot } from "./api";

/** Other managers' changes are not pushed. */
const REFRESH_MS = 60_000;

export const useDepot = () => useRefreshed("depot", loadDepot, REFRESH_MS);
