{{/* A ServiceAccount that may do only `rules`, in the `namespace` if one is given. It takes `annotations` too. */}}
{{- define "iroha.account" -}}
{{- $name := include "iroha.name" . -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- include "iroha.metadata" (omit . "namespace") | nindent 2 }}
  annotations: {{ toJson .annotations }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- include "iroha.metadata" . | nindent 2 }}
  annotations: {{ toJson .annotations }}
rules: {{- toYaml .rules | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- include "iroha.metadata" . | nindent 2 }}
  annotations: {{ toJson .annotations }}
roleRef: { apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }} }
subjects:
  - { kind: ServiceAccount, name: {{ $name }}, namespace: {{ .root.Release.Namespace | quote }} }
{{- end -}}

{{/* The `peers` of the plan that `iroha-deploy provision` reads, as JSON. */}}
{{- define "iroha.plannedPeers" -}}
{{- $planned := list -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray -}}
  {{- $key := dict "name" .keySecret "generate" (not .key.existingSecret) -}}
  {{- $credentials := dict "name" .credentialsSecret "generate" (not .credentials.existingSecret) -}}
  {{- $address := include "iroha.p2pAddress" (dict "root" $ "peer" .) -}}
  {{- $services := list -}}
  {{- range $component, $plane := .planes -}}
    {{- $services = append $services (dict "name" .keySecret "generate" (not (get $peer $component).key.existingSecret)) -}}
  {{- end -}}
  {{- $planned = append $planned (dict "name" .name "role" .role "address" $address "key" $key "credentials" $credentials "service_keys" $services) -}}
{{- end -}}
{{- toJson $planned -}}
{{- end -}}

{{- define "iroha.toriiUrl" -}}
http://{{ include "iroha.host" (dict "root" .root "peer" .peer "component" "torii") }}:{{ .root.Values.ports.torii }}
{{- end -}}
