{{- /* Kura, the executor and Sumeragi: one pod each. */ -}}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- range $component := list "kura" "executor" "sumeragi" }}
{{- $it := dict "root" $ "peer" $peer "component" $component "stopped" $peer.maintenance }}
{{- $_ := merge $it (dict "needs" (list "internal" "nats" "postgres") "ports" (list "grpc" "admin") "checksum" (include "iroha.settings" $it)) }}
{{- if eq $component "executor" }}
  {{- $_ := set $it "needs" (append $it.needs "state") }}
{{- end }}
{{- $isSumeragi := eq $component "sumeragi" }}
{{- if $isSumeragi }}
  {{- $_ := set $it "needs" (concat $it.needs (list "genesis" "key")) }}
  {{- $_ := set $it "ports" (append $it.ports "p2p") }}
  {{- $_ := set $it "checksum" (print $it.checksum (include "iroha.membership" $)) }}
{{- end }}
---
{{ include "iroha.coreService" $it }}
---
{{ include "iroha.statefulSet" $it }}
  template:
    metadata: {{- include "iroha.podMetadata" $it | nindent 6 }}
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      {{- include "iroha.coreAffinity" $it | nindent 6 }}
      terminationGracePeriodSeconds: 30
      containers:
        - {{- include "iroha.containerBasics" $it | nindent 10 }}
          command: [irohad, --services, {{ $component }}]
          {{- if $isSumeragi }}
          args: [--config, /etc/iroha/network/{{ $peer.name }}.toml]
          {{- end }}
          {{- include "iroha.containerPorts" $it | nindent 10 }}
          resources: {{- toYaml (get $peer $component).resources | nindent 12 }}
          {{- include "iroha.probes" (dict "port" "admin") | nindent 10 }}
          {{- include "iroha.environment" $it | nindent 10 }}
            {{- if $isSumeragi }}
            - { name: network, mountPath: /etc/iroha/network, readOnly: true }
            {{- end }}
      volumes:
        {{- include "iroha.secretsVolume" $it | nindent 8 }}
        {{- if $isSumeragi }}
        - name: network
          secret: { secretName: {{ include "iroha.fullname" $ }}-network }
        {{- end }}
{{- end }}
{{- end }}
