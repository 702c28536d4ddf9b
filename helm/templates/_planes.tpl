{{/*
The planes. One that `stores` is a single pod with a volume, which the same plane of other peers
dials. Any other is a Deployment. Soracloud stores only where it hosts.
`calls` names the planes of its own peer that it dials.
A new plane takes a line here, and a section in values.yaml and in values.schema.json.
*/}}
{{- define "iroha.planeKinds" -}}
sorafs: { stores: true, calls: [], ports: [] }
da: { stores: true, calls: [], ports: [] }
soradns: { stores: false, calls: [sorafs], ports: [dns, dns-udp] }
soracloud: { stores: false, calls: [sorafs], ports: [] }
{{- end -}}

{{/*
A JSON object with the kind, `keySecret` and `ports` of each plane that the `peer` runs. A host
has the namespace that it `hostsIn`.
*/}}
{{- define "iroha.planesOf" -}}
{{- $planes := dict -}}
{{- range $name, $kind := include "iroha.planeKinds" . | fromYaml -}}
  {{- $values := get $.peer $name -}}
  {{- if $values.enabled -}}
    {{- $made := include "iroha.name" (dict "root" $.root "peer" $.peer "component" (printf "%s-key" $name)) -}}
    {{- $_ := set $kind "keySecret" (default $made $values.key.existingSecret) -}}
    {{- /* An observer is not in the ledger, so nobody can dial it or give it a replica. */ -}}
    {{- if and (dig "hosting" "enabled" false $values) (eq $.peer.role "validator") -}}
      {{- $namespace := printf "%s-%s-%s" $.root.Release.Namespace (include "iroha.fullname" $.root) $.peer.name -}}
      {{- $_ := set $kind "hostsIn" (default $namespace $values.hosting.existingNamespace) -}}
      {{- $_ := set $kind "stores" true -}}
      {{- $_ := set $kind "ports" (list "canary") -}}
    {{- end -}}
    {{- $_ := set $kind "isDialled" (and $kind.stores (eq $.peer.role "validator")) -}}
    {{- $_ := set $kind "ports" (concat (list "grpc" "admin") (ternary (list "plane") list $kind.isDialled) $kind.ports) -}}
    {{- $_ := set $planes $name $kind -}}
  {{- end -}}
{{- end -}}
{{- toJson $planes -}}
{{- end -}}

{{/* A release that joins a network must not seal metadata under a key that nobody else has. */}}
{{- define "iroha.governanceSecret" -}}
{{- with .root.Values -}}
{{- if .daGovernance.existingSecret }}{{ .daGovernance.existingSecret }}
{{- else if not .genesis.existingSecret }}{{ include "iroha.fullname" $.root }}-da-governance{{ end -}}
{{- end -}}
{{- end -}}

{{- define "iroha.planeFolder" -}}
/var/lib/iroha/{{ .component }}
{{- end -}}

{{/* The variables of a plane's own section, in YAML. No other pod has them, or restarts for them. */}}
{{- define "iroha.planeSettings" -}}
{{- $ports := .root.Values.ports -}}
{{- $bind := .root.Values.bindAddress -}}
{{- $plane := get .peer.planes .component -}}
{{- $values := get .peer .component -}}
{{- $own := dict "address" (printf "%s:%v" $bind $ports.grpc) "admin_address" (printf "%s:%v" $bind $ports.admin) -}}
{{- $defaults := dict -}}
{{- with .peer.torii.ingress -}}
  {{- if .enabled }}{{ $_ := set $defaults "gateway_url" (printf "%s://%s" (ternary "http" "https" (empty .tlsSecret)) .host) }}{{ end -}}
{{- end -}}
{{- if $plane.isDialled -}}
  {{- $_ := set $own "peer_address" (printf "%s:%v" $bind $ports.plane) -}}
  {{- $_ := set $own "public_address" (default (printf "%s:%v" (include "iroha.host" .) $ports.plane) $values.publicAddress) -}}
{{- end -}}
{{- if $plane.hostsIn -}}
  {{- $_ := set $own "hosting" (include "iroha.hostingSettings" . | fromYaml) -}}
{{- else if $plane.stores -}}
  {{- $_ := set $own "storage" (dict "path" (include "iroha.planeFolder" .)) -}}
  {{- if $values.s3.url -}}
    {{- $_ := set $own.storage "s3" (pick $values.s3 "url" "region" "prefix") -}}
  {{- else -}}
    {{- /* The rest is for the file system, and for what SoraFS keeps beside an archive. */ -}}
    {{- $bytes := include "iroha.bytes" $values.storage.size -}}
    {{- $_ := set $defaults "storage" (dict "max_bytes" (mulf $bytes 0.9 | int64)) -}}
    {{- if eq .component "sorafs" }}{{ $_ := set $defaults "capacity_bytes" (mulf $bytes 0.8 | int64) }}{{ end -}}
  {{- end -}}
{{- end -}}
{{- /* An observer holds no replica, and its room must not count as offered. */ -}}
{{- if and (eq .component "sorafs") (not $plane.isDialled) }}{{ $_ := set $defaults "capacity_bytes" 0 }}{{ end -}}
{{- if eq .component "soradns" -}}
  {{- $_ := set $own "dns_address" (printf "%s:%v" $bind $ports.dns) -}}
  {{- with .root.Values.sites.addresses }}{{ $_ := set $own "gateway_addresses" . }}{{ end -}}
  {{- with .root.Values.sites.suffixes }}{{ $_ := set $own "pretty_suffixes" . }}{{ end -}}
{{- end -}}
{{- $given := mergeOverwrite $defaults (deepCopy (get .peer.settings .component | default dict)) -}}
{{- include "iroha.mergedVariables" (dict "own" (dict .component $own) "given" (dict .component $given)) -}}
{{- end -}}

{{/* What the chart sets of `[soracloud.hosting]`, in YAML. */}}
{{- define "iroha.hostingSettings" -}}
{{- $hosting := .peer.soracloud.hosting -}}
{{- $image := .root.Values.image -}}
enabled: true
driver: kubernetes
path: {{ include "iroha.planeFolder" . }}
kubernetes:
  namespace: {{ .peer.planes.soracloud.hostsIn | quote }}
  owner: {{ include "iroha.fullname" .root }}-{{ .peer.name }}
  image: {{ default (include "iroha.image" .root) $hosting.image | quote }}
  image_pull_policy: {{ $image.pullPolicy }}
  image_pull_secrets: {{ join "," $image.pullSecrets | quote }}
  runtime_class: {{ $hosting.runtimeClassName | quote }}
  storage_class: {{ $hosting.storageClassName | quote }}
  canary_address: {{ printf "%s:%v" .root.Values.bindAddress .root.Values.ports.canary | quote }}
{{- end -}}
