{{/*
What a container is given, as JSON: `env`, and the `sources` of its one volume of secrets. `needs`
lists some of internal, nats, postgres, torii, reader, state, genesis, key and plane. Nothing else reaches it.
*/}}
{{- define "iroha.access" -}}
{{- $peer := .peer -}}
{{- $ports := .root.Values.ports -}}
{{- $env := list -}}
{{- /* Each is a variable, a Secret, and its key. */ -}}
{{- $files := list -}}
{{- $values := list -}}
{{- /* The planes that it dials. */ -}}
{{- $called := list -}}

{{- if has "internal" .needs -}}
  {{- $files = append $files (list "IROHA_INTERNAL__TOKEN_FILE" $peer.credentialsSecret "internal_token") -}}
{{- end -}}
{{- if has "torii" .needs -}}
  {{- $files = append $files (list "IROHA_TORII__OPERATOR_TOKEN_FILE" $peer.credentialsSecret "operator_token") -}}
  {{- $files = append $files (list "IROHA_TORII__RECEIPT_PRIVATE_KEY_FILE" $peer.credentialsSecret "receipt_key") -}}
  {{- $called = keys $peer.planes | sortAlpha -}}
  {{- if $peer.hasReaders -}}
    {{- $host := include "iroha.host" (dict "root" .root "peer" $peer "component" "reader") -}}
    {{- $env = append $env (dict "name" "IROHA_READER__ENDPOINT" "value" (printf "%s:%v" $host $ports.grpc)) -}}
  {{- end -}}
{{- end -}}
{{- if has "reader" .needs -}}
  {{- $bind := .root.Values.bindAddress -}}
  {{- $env = append $env (dict "name" "IROHA_READER__ADDRESS" "value" (printf "%s:%v" $bind $ports.grpc)) -}}
  {{- $env = append $env (dict "name" "IROHA_READER__ADMIN_ADDRESS" "value" (printf "%s:%v" $bind $ports.admin)) -}}
{{- end -}}
{{- $options := "" -}}
{{- if has "state" .needs -}}
  {{- $options = $peer.executor.nodeOptions -}}
  {{- with include "iroha.heapMiB" $peer.executor.resources -}}
    {{- $options = printf "%s --max-old-space-size=%s" (default "--max-semi-space-size=64" $options) . -}}
  {{- end -}}
{{- else -}}
  {{- $options = dig .component "nodeOptions" "" $peer -}}
{{- end -}}
{{- with $options }}{{ $env = append $env (dict "name" "NODE_OPTIONS" "value" .) }}{{ end -}}

{{- if has "plane" .needs -}}
  {{- $plane := get $peer.planes .component -}}
  {{- $prefix := printf "IROHA_%s__" (upper .component) -}}
  {{- $called = $plane.calls -}}
  {{- range $name, $value := include "iroha.planeSettings" . | fromYaml -}}
    {{- $env = append $env (dict "name" $name "value" $value) -}}
  {{- end -}}
  {{- $files = append $files (list (print $prefix "PRIVATE_KEY_FILE") $plane.keySecret "private_key") -}}
  {{- if dig .component "s3" "url" "" $peer -}}
    {{- range list "access_key_id" "secret_access_key" -}}
      {{- $files = append $files (list (printf "%sSTORAGE__S3__%s_FILE" $prefix (upper .)) (get $peer $.component).s3.credentialsSecret .) -}}
    {{- end -}}
  {{- end -}}
  {{- with and (eq .component "da") (include "iroha.governanceSecret" .) -}}
    {{- $files = append $files (list "IROHA_DA__GOVERNANCE_KEY_FILE" . "governance_key") -}}
  {{- end -}}
{{- end -}}
{{- range $called -}}
  {{- if hasKey $peer.planes . -}}
    {{- $host := include "iroha.host" (dict "root" $.root "peer" $peer "component" .) -}}
    {{- $env = append $env (dict "name" (printf "IROHA_%s__ENDPOINT" (upper .)) "value" (printf "%s:%v" $host $ports.grpc)) -}}
  {{- end -}}
{{- end -}}

{{- if has "key" .needs -}}
  {{- $files = append $files (list "IROHA_PRIVATE_KEY_FILE" $peer.keySecret "private_key") -}}
{{- end -}}
{{- if has "genesis" .needs -}}
  {{- $genesis := include "iroha.genesisSecret" .root -}}
  {{- $files = append $files (list "IROHA_GENESIS__FILE" $genesis "genesis.signed.nrt") -}}
  {{- $values = append $values (list "IROHA_GENESIS__PUBLIC_KEY" $genesis "public_key") -}}
{{- end -}}

{{- if has "postgres" .needs -}}
  {{- with $peer.postgres.externalSecret -}}
    {{- $files = append $files (list "IROHA_POSTGRES__URL_FILE" . "url") -}}
  {{- else -}}
    {{- $host := include "iroha.host" (dict "root" $.root "peer" $peer "component" "postgres") -}}
    {{- $env = append $env (dict "name" "IROHA_POSTGRES__URL" "value" (printf "postgres://iroha@%s:%v/iroha" $host $ports.postgres)) -}}
    {{- $files = append $files (list "IROHA_POSTGRES__PASSWORD_FILE" $peer.credentialsSecret "postgres_password") -}}
  {{- end -}}
  {{- with $peer.postgres.tlsSecret -}}
    {{- $files = append $files (list "IROHA_POSTGRES__CA_FILE" . "ca.crt") -}}
  {{- end -}}
{{- end -}}

{{- if has "nats" .needs -}}
  {{- with $peer.nats.externalSecret -}}
    {{- $values = concat $values (list (list "IROHA_NATS__URL" . "url") (list "IROHA_NATS__USER" . "user")) -}}
    {{- $files = append $files (list "IROHA_NATS__PASSWORD_FILE" . "password") -}}
  {{- else -}}
    {{- $host := include "iroha.host" (dict "root" $.root "peer" $peer "component" "nats") -}}
    {{- $env = append $env (dict "name" "IROHA_NATS__URL" "value" (printf "nats://%s:%v" $host $ports.nats)) -}}
    {{- $env = append $env (dict "name" "IROHA_NATS__USER" "value" "iroha") -}}
    {{- $files = append $files (list "IROHA_NATS__PASSWORD_FILE" $peer.credentialsSecret "nats_password") -}}
  {{- end -}}
  {{- with $peer.nats.tlsSecret -}}
    {{- $files = append $files (list "IROHA_NATS__CA_FILE" . "ca.crt") -}}
  {{- end -}}
{{- end -}}

{{- $sources := list -}}
{{- range $files -}}
  {{- $path := index . 0 | trimPrefix "IROHA_" | trimSuffix "_FILE" | trimSuffix "_" | lower | replace "__" "." -}}
  {{- $env = append $env (dict "name" (index . 0) "value" (printf "/etc/iroha/secrets/%s" $path)) -}}
  {{- $sources = append $sources (dict "secret" (dict "name" (index . 1) "items" (list (dict "key" (index . 2) "path" $path)))) -}}
{{- end -}}
{{- range $values -}}
  {{- $env = append $env (dict "name" (index . 0) "valueFrom" (dict "secretKeyRef" (dict "name" (index . 1) "key" (index . 2)))) -}}
{{- end -}}
{{- dict "env" $env "sources" $sources | toJson -}}
{{- end -}}

{{/*
Takes `resources`, and gives 70% of their memory limit in MiB, or nothing if there is no limit. The
state is in the heap, which Node.js would hold to about 4 GiB whatever the limit.
*/}}
{{- define "iroha.heapMiB" -}}
{{- with dig "limits" "memory" "" (default dict .) -}}
  {{- divf (mulf (include "iroha.bytes" .) 0.7) 1048576 | int -}}
{{- end -}}
{{- end -}}

{{/* Takes a quantity, such as 20Gi. */}}
{{- define "iroha.bytes" -}}
{{- $units := dict "" 1 "m" 0.001 "k" 1e3 "M" 1e6 "G" 1e9 "T" 1e12 "P" 1e15 "Ki" 1024 "Mi" 1048576 "Gi" 1073741824 "Ti" 1099511627776 "Pi" 1125899906842624 -}}
{{- $unit := regexFind "[a-zA-Z]*$" (toString .) -}}
{{- mulf (trimSuffix $unit (toString .)) (get $units $unit) | int64 -}}
{{- end -}}

{{/* A container's settings. It ends with `volumeMounts`, so that more can follow. */}}
{{- define "iroha.environment" -}}
envFrom:
  - configMapRef:
      name: {{ include "iroha.name" (dict "root" .root "peer" .peer "component" "settings") }}
  {{- if and (has "torii" .needs) .peer.torii.settingsSecret }}
  - secretRef: { name: {{ .peer.torii.settingsSecret | quote }} }
  {{- end }}
env: {{- (include "iroha.access" . | fromJson).env | toYaml | nindent 2 }}
volumeMounts:
  - { name: secrets, mountPath: /etc/iroha/secrets, readOnly: true }
{{- end -}}

{{- define "iroha.secretsVolume" -}}
- name: secrets
  projected:
    defaultMode: 288 # 0440
    sources: {{- (include "iroha.access" . | fromJson).sources | toYaml | nindent 6 }}
{{- end -}}
