#!/usr/bin/env node
import { startThreadEarly } from "./run-apart.js";

// A run's thread takes as long to start as the commands take to load, so the two go side by side.
if (process.argv[2] === "run") startThreadEarly();
await import("./main.js");
