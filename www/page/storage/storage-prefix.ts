// Keeps apart the browser storage of several copies of the site that one host serves under
// different paths.

/** The name of the database, and the start of every storage key, lock name and channel name. */
export const STORAGE_PREFIX = `tropiscope ${new URL(".", location.href).pathname}`;
