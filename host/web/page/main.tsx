import { render } from "preact";
import { startConnection } from "./state/connection";
import { startMarket } from "./state/market";
import { startWallet } from "./state/wallet";
import { keepFocus } from "./views/focus";
import { Page } from "./views/page";

render(<Page />, document.getElementById("page")!);
keepFocus();
startMarket();
startWallet();
startConnection();
