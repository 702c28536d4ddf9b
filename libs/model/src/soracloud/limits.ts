export const MAX_APPS = 1000;
export const MAX_APPS_PER_ACCOUNT = 32;
/** They fit one page of a list. */
export const MAX_SERVICES = 1000;
export const MAX_SERVICES_PER_APP = 16;
export const MAX_KEPT_REVISIONS = 16;
/** As Norito. */
export const MAX_REVISION_BYTES = 32 * 1024;
