{{/* Nested settings as IROHA_ variables, in YAML. Takes `prefix` and `settings`. */}}
{{- define "iroha.variables" -}}
{{- range $key, $value := .settings }}
{{- $name := printf "%s%s" $.prefix (upper $key) }}
{{- if kindIs "map" $value }}
{{- include "iroha.variables" (dict "prefix" (printf "%s__" $name) "settings" $value) }}
{{- else }}
{{ $name }}: {{ ternary $value (toJson $value) (kindIs "string" $value) | quote }}
{{- end }}
{{- end }}
{{- end -}}

{{/* The variables that all of a peer's services share. */}}
{{- define "iroha.settings" -}}
{{- $ports := .root.Values.ports -}}
{{- $bind := .root.Values.bindAddress -}}
{{- $own := dict "chain" (include "iroha.chain" .root) -}}
{{- range list "kura" "executor" "sumeragi" -}}
  {{- $host := include "iroha.host" (dict "root" $.root "peer" $.peer "component" .) -}}
  {{- $_ := set $own . (dict "address" (printf "%s:%v" $bind $ports.grpc) "admin_address" (printf "%s:%v" $bind $ports.admin) "endpoint" (printf "%s:%v" $host $ports.grpc)) -}}
{{- end -}}
{{- $_ := set $own.sumeragi "role" .peer.role -}}
{{- $_ := set $own "torii" (dict "address" (printf "%s:%v" $bind $ports.torii)) -}}
{{- $_ := set $own "network" (dict "address" (printf "%s:%v" $bind $ports.p2p) "public_address" (default (include "iroha.p2pAddress" .) .peer.sumeragi.publicAddress)) -}}
{{- with .root.Values.sites.suffixes }}{{ $_ := set $own.torii "sites" (dict "pretty_suffixes" .) }}{{ end -}}
{{- $given := deepCopy .peer.settings -}}
{{- range include "iroha.planeKinds" . | fromYaml | keys }}{{ $_ := unset $given . }}{{ end -}}
{{- include "iroha.mergedVariables" (dict "own" $own "given" $given) -}}
{{- end -}}

{{/* The chart's `own` settings and the `given` ones, which may neither replace them nor be secret. */}}
{{- define "iroha.mergedVariables" -}}
{{- $ours := include "iroha.variables" (dict "prefix" "IROHA_" "settings" .own) | fromYaml -}}
{{- $theirs := include "iroha.variables" (dict "prefix" "IROHA_" "settings" .given) | fromYaml -}}
{{- range keys $theirs -}}
  {{- $setting := trimPrefix "IROHA_" . | lower | replace "__" "." -}}
  {{- if or (hasKey $ours .) (has $setting (list "genesis.file" "genesis.public_key" "soracloud.hosting.enabled" "soracloud.hosting.kubernetes.kubeconfig")) (contains ".storage.s3." $setting) -}}
    {{- fail (printf "settings.%s is set by the chart" $setting) -}}
  {{- else if regexMatch "(private_key|governance_key|token|password)$" $setting -}}
    {{- fail (printf "settings.%s is a secret, and settings are not kept secret: use torii.settingsSecret or an existingSecret" $setting) -}}
  {{- end -}}
{{- end -}}
{{- merge $ours $theirs | toYaml -}}
{{- end -}}

{{- define "iroha.p2pAddress" -}}
{{- include "iroha.host" (dict "root" .root "peer" .peer "component" "sumeragi") }}:{{ .root.Values.ports.p2p -}}
{{- end -}}
