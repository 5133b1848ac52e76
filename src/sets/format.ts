export const FORMAT_VERSION = 1;

export const ARROW_FILE = "scenarios.arrow";
export const CONFIG_FILE = "config.yaml";
export const MANIFEST_FILE = "manifest.json";
export const REPORT_FILE = "report.html";
export const TRUSTEES_FILE = "trustees.html";
/** These describe a set, and so go when it is replaced. */
export const PAGES = [REPORT_FILE, TRUSTEES_FILE];

/** The files of a whole set. */
export const SET_FILES = [ARROW_FILE, CONFIG_FILE, MANIFEST_FILE] as const;

/** An Arrow IPC file starts and ends with this. */
export const ARROW_MAGIC = "ARROW1";
