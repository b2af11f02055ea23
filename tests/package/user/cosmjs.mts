import type { CosmWasmClient, SigningCosmWasmClient } from "@cosmjs/cosmwasm";
import type { ChainClient, ChainReader } from "limitbook";

export const asClient = (client: SigningCosmWasmClient): ChainClient => client;
export const asReader = (client: CosmWasmClient): ChainReader => client;
