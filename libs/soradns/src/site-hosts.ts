import { SORADNS_ZONE, type SoradnsName, soradnsNameProblem } from '@iroha-ts/model';
import { CANONICAL_SUFFIX, isCanonicalLabel } from './hosts.js';

export type HostForm = 'vanity' | 'pretty' | 'canonical';

export interface SiteHost {
  readonly form: HostForm;
  /** The zone that the host lies in, or is. */
  readonly zone: string;
  /** The name or canonical label to look up. Null if nothing could be registered for this host. */
  readonly id: string | null;
}

/** Tells which name a host stands for. It depends on settings alone, and never on the ledger. */
export class SiteHosts {
  private readonly zones: readonly (readonly [zone: string, ending: string, form: HostForm])[];

  constructor(prettySuffixes: readonly SoradnsName[]) {
    const forms = new Map<string, HostForm>(prettySuffixes.map((suffix) => [suffix, 'pretty']));
    forms.set(SORADNS_ZONE, 'vanity').set(CANONICAL_SUFFIX, 'canonical');
    this.zones = [...forms]
      .sort(([left], [right]) => right.length - left.length)
      .map(([zone, form]) => [zone, `.${zone}`, form]);
  }

  /** `host` is in lower case, with no port or final dot. Undefined outside every zone. */
  classify(host: string): SiteHost | undefined {
    for (const [zone, ending, form] of this.zones) {
      if (host === zone) return { form, zone, id: null };
      if (!host.endsWith(ending)) continue;
      const id = form === 'vanity' ? host : host.slice(0, -ending.length);
      const isId = form === 'canonical' ? isCanonicalLabel(id) : isInZone(id);
      return { form, zone, id: isId ? id : null };
    }
    return undefined;
  }
}

function isInZone(name: string): boolean {
  return name.endsWith(`.${SORADNS_ZONE}`) && soradnsNameProblem(name) === undefined;
}
