import { render } from "preact";
import { startConnection } from "./state/connection";
import { startMarket } from "./state/market";
import { startWallet } from "./state/wallet";
import { Page } from "./views/page";

render(<Page />, document.getElementById("page")!);
startMarket();
startWallet();
startConnection();
