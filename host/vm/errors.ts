/** A module that the VM refuses, or a call that it ends. The texts follow the real VM's. */
export class VmError extends Error {}

/** The chain's gas meter ran out. A `CallHost` may throw this from any method. */
export class OutOfGas extends Error {
  constructor(readonly location: string) {
    super(`out of gas in location: ${location}`);
  }
}

/** Thrown by a `CallHost` to end the call that asked it for something impossible. */
export const backendError = (cause: string): VmError =>
  new VmError(`Error calling into the VM's backend: ${cause}`);

export const communicationError = (cause: string): VmError =>
  new VmError(`Error in guest/host communication: ${cause}`);

export const invalidModule = (cause: string): VmError =>
  new VmError(`Error during static Wasm validation: ${cause}`);

export const gasDepleted = (): VmError => new VmError("Ran out of gas during contract execution");
