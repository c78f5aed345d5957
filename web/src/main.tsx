import "@fontsource-variable/figtree/wght.css";
import "./styles/tokens.css";
import "./styles/base.css";
import { render } from "preact";
import { loadConfig } from "./api/config";
import { App } from "./app/App";
import { startServiceWorker } from "./app/offline";
import { followDriving } from "./drive/driving";
import { t } from "./i18n";
import { connectWhileSignedIn } from "./live/connection";
import { shareWhileWanted } from "./location/sharing";
import { followTravel } from "./places/travel";
import { followOtherTabs } from "./session/session";

document.documentElement.lang = t.language;
followOtherTabs();
loadConfig();
followTravel();
followDriving();
connectWhileSignedIn();
shareWhileWanted();
render(<App />, document.body);

startServiceWorker();
