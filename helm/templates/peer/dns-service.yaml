{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- if .planes.soradns }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "iroha.metadata" (dict "root" $ "peer" $peer "component" "dns") | nindent 2 }}
  annotations: {{- toYaml .soradns.service.annotations | nindent 4 }}
spec:
  {{- include "iroha.serviceType" .soradns.service.type | nindent 2 }}
  selector: {{- include "iroha.selectorLabels" (dict "root" $ "peer" $peer "component" "soradns") | nindent 4 }}
  ports:
    - { name: dns, port: 53, targetPort: dns, protocol: TCP }
    - { name: dns-udp, port: 53, targetPort: dns-udp, protocol: UDP }
{{- end }}
{{- end }}
