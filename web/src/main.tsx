import "@fontsource-variable/figtree/wght.css";
import "./styles/tokens.css";
import "./styles/base.css";
import { render } from "preact";
import { loadConfig } from "./api/config";
import { App } from "./app/App";
import { connectWhileSignedIn } from "./live/connection";
import { shareWhileWanted } from "./location/sharing";
import { followOtherTabs } from "./session/session";

followOtherTabs();
loadConfig();
connectWhileSignedIn();
shareWhileWanted();
render(<App />, document.body);

if (import.meta.env.PROD && "serviceWorker" in navigator) {
  navigator.serviceWorker.register("/service-worker.js").catch(console.warn);
}
