import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { EXTENSIONS } from "../core/extension";
import { shortAddress } from "../core/numbers";
import { type Connection, connection, isLive, setup } from "../state/connection";
import { switchTheme, theme } from "../state/preferences";
import { address, connect, connecting, disconnect, extensionOf, isWalletOpen } from "../state/wallet";
import { startConnecting, wallet, walletError } from "../state/wallet";
import { FaucetButton } from "./balances";
import { Callout, Fitted, Icon, Spinner } from "./controls";
import { Dialog } from "./dialog";

const SIGNS: Readonly<Record<Connection, string>> = {
  connecting: "Connecting",
  live: "Live",
  stalled: "Stalled",
  lost: "No node",
  offline: "Offline",
};

const MODES = {
  demo: ["Demo", "Simulated traders and play money. Nothing is kept."],
  practice: ["Practice", "Play money, on a chain on this computer."],
};

export function ConnectButton({ class: style, short }: { class: string; short?: string }): JSX.Element {
  const isBusy = connecting.value !== undefined;
  const long = setup.value?.mode === "node" ? "Connect wallet" : "Use practice wallet";
  return (
    <button
      type="button"
      class={`button ${style}`}
      disabled={isBusy || !isLive.value}
      onClick={startConnecting}
    >
      {isBusy && <Spinner />}
      {isBusy ? "Connecting…" : <Fitted long={long} short={short ?? long} />}
    </button>
  );
}

function WalletChoice(): JSX.Element {
  if (setup.value?.mode !== "node") return <ConnectButton class="primary large" />;
  return (
    <>
      <p class="muted">Your key stays in your wallet. It asks you before each transaction.</p>
      {(["keplr", "leap"] as const).map((kind) => (
        <button
          key={kind}
          class="button large spread"
          disabled={!extensionOf(kind) || connecting.value !== undefined}
          onClick={() => void connect(kind)}
        >
          {EXTENSIONS[kind]}
          <span class="muted">
            {connecting.value === kind
              ? "Waiting for your approval…"
              : extensionOf(kind)
                ? "Connect"
                : "Not installed"}
          </span>
        </button>
      ))}
    </>
  );
}

function WalletDetails(): JSX.Element {
  const copying = useSignal("Copy address");
  const copy = (): void =>
    void navigator.clipboard.writeText(address.value!).then(
      () => (copying.value = "Copied"),
      () => (copying.value = "Could not copy"),
    );
  return (
    <>
      <p class="address boxed">{address.value}</p>
      {wallet.value?.kind === "practice" && (
        <p class="muted">
          Its key is kept in this browser, unprotected. Never send real coins to this address.
        </p>
      )}
      <div class="buttons">
        <button class="button" onClick={copy}>
          {copying.value}
        </button>
        <FaucetButton />
        <button class="button" onClick={disconnect}>
          Disconnect
        </button>
      </div>
    </>
  );
}

export function TopBar({ onSkip }: { onSkip(): void }): JSX.Element {
  const { mode, chainId } = setup.value ?? {};
  const [tag, about] = mode && mode !== "node" ? MODES[mode] : [chainId];
  const kind = wallet.value?.kind;
  const title = !kind ? "Connect a wallet" : kind === "practice" ? "Practice wallet" : EXTENSIONS[kind];
  return (
    <header class="top-bar">
      <button class="button skip" onClick={onSkip}>
        Skip to the order form
      </button>
      <h1>
        <img src="icon.svg" alt="" width="26" height="26" />
        <span>Limitbook</span>
      </h1>
      {tag && <span class={`tag ${mode === "node" ? "" : "play"}`}>{tag}</span>}
      <span class="about muted">{about}</span>
      <span class="sign" data-state={connection.value} role="status">
        <span>{SIGNS[connection.value]}</span>
      </span>
      <button
        class="button icon-only"
        aria-label={`Switch to the ${theme.value === "dark" ? "light" : "dark"} theme`}
        onClick={switchTheme}
      >
        <Icon name={theme.value === "dark" ? "sun" : "moon"} />
      </button>
      {address.value ? (
        <button class="button" onClick={() => (isWalletOpen.value = true)}>
          <Icon name="account" />
          <span class="unseen">Wallet</span>
          <Fitted long={shortAddress(address.value)} short={`…${address.value.slice(-6)}`} />
        </button>
      ) : (
        <ConnectButton class="primary" short="Connect" />
      )}
      {isWalletOpen.value && (
        <Dialog title={title} onClose={() => (isWalletOpen.value = false)}>
          {kind ? <WalletDetails /> : <WalletChoice />}
          {walletError.value && <Callout tone="error">{walletError.value}</Callout>}
        </Dialog>
      )}
    </header>
  );
}
