// Solves the integer program on standard input, in LP format, with HiGHS.
//
//   node solve.js SECONDS < model.lp
//
// It prints a line of JSON whenever the objective or the bound changes, and at the
// end. Either is null while HiGHS has none. Reading the model is not timed.
import { text } from "node:stream/consumers";
import loadHighs from "highs";

const timeLimit = Number(process.argv[2]);
if (!(timeLimit > 0)) {
  console.error("usage: node solve.js SECONDS < model.lp");
  process.exit(2);
}

const highs = await loadHighs();
const data = await text(process.stdin);

highs.withModel({ format: "lp", data }, (model) => {
  const began = performance.now();
  let last = "";

  /**
   * @param {number | undefined} objective
   * @param {number | undefined} bound
   * @returns {undefined}
   */
  function report(objective, bound) {
    const state = JSON.stringify([objective, bound]);
    if (state !== last) {
      last = state;
      console.log(JSON.stringify({ seconds: (performance.now() - began) / 1000, objective, bound }));
    }
  }

  /** @type {import("highs").HighsCallback} */
  const hear = ({ data }) => report(data.mip_primal_bound, data.mip_dual_bound);
  const { mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;

  model.options.set({ output_flag: false, time_limit: timeLimit, mip_rel_gap: 0 });
  model.run({ [mipImprovingSolution]: hear, [mipInterrupt]: hear });
  last = "";
  report(model.getObjectiveValue(), Number(model.info.get("mip_dual_bound")));
});
