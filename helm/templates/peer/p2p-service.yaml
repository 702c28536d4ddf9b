{{- /* The ports that other organisations' peers dial: Sumeragi's, and those of the planes. */ -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- range $component, $port := include "iroha.peerPorts" $peer | fromYaml }}
{{- with (get $peer $component).expose }}
{{- if .enabled }}
---
apiVersion: v1
kind: Service
metadata:
  {{- $name := ternary "p2p" (printf "%s-p2p" $component) (eq $component "sumeragi") }}
  {{- include "iroha.metadata" (dict "root" $ "peer" $peer "component" $name) | nindent 2 }}
  annotations: {{- toYaml .annotations | nindent 4 }}
spec:
  {{- include "iroha.serviceType" .type | nindent 2 }}
  # A peer becomes ready only by hearing from others.
  publishNotReadyAddresses: true
  selector: {{- include "iroha.selectorLabels" (dict "root" $ "peer" $peer "component" $component) | nindent 4 }}
  ports:
    - { name: {{ $port }}, port: {{ get $.Values.ports $port }}, targetPort: {{ $port }} }
{{- end }}
{{- end }}
{{- end }}
{{- end }}
