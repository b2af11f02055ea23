export { ContractCode } from "./contract-code";
