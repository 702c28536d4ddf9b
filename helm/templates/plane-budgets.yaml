{{- /* A plane's bytes outlast the loss of some peers only, so a drain takes one peer's at a time. */ -}}
{{- if .Values.disruptionBudget.enabled }}
{{- $holders := dict }}
{{- range include "iroha.peers" . | fromJsonArray }}
  {{- range $component, $plane := .planes }}
    {{- if .isDialled }}{{ $_ := set $holders $component (add1 (get $holders $component | default 0)) }}{{ end }}
  {{- end }}
{{- end }}
{{- range $component, $pods := $holders }}
{{- $it := dict "root" $ "component" $component }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  minAvailable: {{ sub $pods 1 }}
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "iroha.selectorLabels" $it | nindent 6 }}
      iroha-ts/replicas: holder
{{- end }}
{{- end }}
