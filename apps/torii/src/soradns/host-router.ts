import { lowerCaseAscii } from '@iroha-ts/model';
import { type HostForm, SiteHosts } from '@iroha-ts/soradns';
import type { SiteSettings } from './settings.js';

/** A host that belongs to a site. `alias` is a public name that the operator has given to one. */
export interface SiteAddress {
  readonly form: HostForm | 'alias';
  readonly host: string;
  /** The name or canonical label. Null if no name could have this host. */
  readonly id: string | null;
}

/**
 * Divides hosts between sites and the API by the operator's settings alone. A host in a site's zone
 * is never the API's, registered or not, so no registration can change which of them gets a request.
 */
export class HostRouter {
  private readonly zones: SiteHosts;
  private readonly apiHosts: ReadonlySet<string>;
  private readonly aliases: ReadonlyMap<string, string>;
  /** Nearly every request repeats it, and then costs one comparison. */
  private lastApiHeader: string | undefined;

  constructor(settings: Omit<SiteSettings, 'public_names'>) {
    this.zones = new SiteHosts(settings.pretty_suffixes);
    this.apiHosts = new Set(settings.api_hosts);
    this.aliases = new Map(settings.aliases);
  }

  /** Undefined for a request to the API. */
  siteOf(header: string | undefined): SiteAddress | undefined {
    if (header === this.lastApiHeader || header === undefined) return undefined;
    const site = this.classify(lowerCaseAscii(header).replace(/\.?(:\d*)?$/, ''));
    if (site === undefined) this.lastApiHeader = header;
    return site;
  }

  private classify(host: string): SiteAddress | undefined {
    if (this.apiHosts.has(host)) return undefined;
    const name = this.aliases.get(host);
    if (name !== undefined) return { form: 'alias', host, id: name };
    const place = this.zones.classify(host);
    return place && { form: place.form, host, id: place.id };
  }
}
