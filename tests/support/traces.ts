/** One step of the traces takes `deposit` for its example of a hook that does not exist, and `deposit` is a hook. */
export const withUnknownHook = (line) => line.replace(btoa('{"deposit":{}}'), btoa('{"stake":{}}'));
