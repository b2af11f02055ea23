import binaryen from "assemblyscript/binaryen";
import { Transform } from "assemblyscript/transform";

/**
 * A start section fails every call on a chain, and no chain calls `_start`. The VM always calls `allocate`
 * first, so that export runs the initialiser, which guards itself against a second run.
 */
export default class StartFromAllocate extends Transform {
  afterCompile(module) {
    const takeExport = (name) => {
      const target = binaryen.getExportInfo(module.getExport(name)).value;
      module.removeExport(name);
      return target;
    };
    const { i32, none } = binaryen;
    const start = module.call(takeExport("_start"), [], none);
    const allocate = module.call(takeExport("allocate"), [module.local.get(0, i32)], i32);
    module.addFunction("startThenAllocate", i32, i32, [], module.block(null, [start, allocate], i32));
    module.addFunctionExport("startThenAllocate", "allocate");
  }
}
