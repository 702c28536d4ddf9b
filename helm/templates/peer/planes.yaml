{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- range $component, $plane := .planes }}
{{- $values := get $peer $component }}
{{- $it := dict "root" $ "peer" $peer "component" $component "values" $values "ports" .ports "needs" (list "internal" "nats" "plane") }}
{{- $command := list "irohad" "--services" $component }}
{{- if .stores }}
{{- $isInS3 := dig "s3" "url" "" $values }}
{{- $_ := set $it "usesApi" (not (empty .hostsIn)) }}
{{- /* It learns at its start which peer it is, and which observers may call it. */}}
{{- $_ := merge $it (dict "stopped" $peer.maintenance "checksum" (print (include "iroha.settings" $it) $peer.keySecret (include "iroha.membership" $))) }}
---
{{ include "iroha.coreService" $it }}
---
{{ include "iroha.statefulSet" $it }}
  {{- if not $isInS3 }}
  {{- include "iroha.dataClaim" $values.storage | nindent 2 }}
  {{- end }}
  template:
    metadata: {{- include "iroha.podMetadata" $it | nindent 6 }}
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      {{- if .hostsIn }}
      serviceAccountName: {{ include "iroha.name" $it }}
      {{- end }}
      {{- if .isDialled }}
      {{- with include "iroha.antiAffinity" (merge (dict "among" (dict "app.kubernetes.io/component" $component "iroha-ts/replicas" "holder")) $it) }}
      affinity: {{- . | nindent 8 }}
      {{- end }}
      {{- end }}
      terminationGracePeriodSeconds: 30
      containers:
        - {{- include "iroha.containerBasics" $it | nindent 10 }}
          command: {{ toJson $command }}
          args: [--config, /etc/iroha/network/{{ $peer.name }}.toml]
          {{- include "iroha.containerPorts" $it | nindent 10 }}
          resources: {{- toYaml $values.resources | nindent 12 }}
          {{- include "iroha.probes" (dict "port" "admin") | nindent 10 }}
          {{- include "iroha.environment" $it | nindent 10 }}
            - { name: network, mountPath: /etc/iroha/network, readOnly: true }
            - { name: data, mountPath: {{ include "iroha.planeFolder" $it }} }
      volumes:
        {{- include "iroha.secretsVolume" $it | nindent 8 }}
        - name: network
          secret: { secretName: {{ include "iroha.fullname" $ }}-network }
        {{- if $isInS3 }}
        - name: data
          emptyDir: { sizeLimit: {{ $values.storage.size | quote }} }
        {{- end }}
{{- else }}
{{ include "iroha.replicated" (merge (dict "command" $command "probePort" "admin") $it) }}
---
apiVersion: v1
kind: Service
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
spec:
  selector: {{- include "iroha.selectorLabels" $it | nindent 4 }}
  ports:
    {{- range list "grpc" "admin" }}
    - { name: {{ . }}, port: {{ get $.Values.ports . }}, targetPort: {{ . }} }
    {{- end }}
{{- end }}
{{- end }}
{{- end }}
