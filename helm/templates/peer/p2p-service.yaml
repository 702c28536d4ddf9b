{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .sumeragi.expose.enabled }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "iroha.metadata" (dict "root" $ "peer" $peer "component" "p2p") | nindent 2 }}
  annotations: {{- toYaml .sumeragi.expose.annotations | nindent 4 }}
spec:
  {{- include "iroha.serviceType" .sumeragi.expose.type | nindent 2 }}
  # A peer becomes ready only by hearing from others.
  publishNotReadyAddresses: true
  selector: {{- include "iroha.selectorLabels" (dict "root" $ "peer" $peer "component" "sumeragi") | nindent 4 }}
  ports:
    - { name: p2p, port: {{ $.Values.ports.p2p }}, targetPort: p2p }
{{- end }}
{{- end }}
