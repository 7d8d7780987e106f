// Starts the page.

import { setUpKey } from "./key.js";
import { setUpPlanning, submit } from "./planning/planning.js";

setUpPlanning();
setUpKey(submit);
