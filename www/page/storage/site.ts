/** Begins every name in the browser's storage. One host may serve several copies of the site. */
export const SITE = `tropiscope ${new URL(".", location.href).pathname}`;
