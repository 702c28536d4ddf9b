{{- range $peer := include "iroha.peers" . | fromJsonArray }}
{{- with .nats }}
{{- if not .externalSecret }}
{{- $it := dict "root" $ "peer" $peer "component" "nats" "ports" (list "nats") }}
{{- $script := $.Files.Get "files/nats-start.sh" }}
{{- $_ := set $it "checksum" (print (include "iroha.natsConfig" $it) $script) }}
---
apiVersion: v1
kind: ConfigMap
metadata: {{- include "iroha.metadata" $it | nindent 2 }}
data:
  start.sh: {{ quote $script }}
  nats.conf: | {{- include "iroha.natsConfig" $it | nindent 4 }}
---
{{ include "iroha.coreService" $it }}
---
{{ include "iroha.statefulSet" $it }}
  {{- include "iroha.dataClaim" .storage | nindent 2 }}
  template:
    metadata: {{- include "iroha.podMetadata" $it | nindent 6 }}
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      {{- include "iroha.coreAffinity" $it | nindent 6 }}
      terminationGracePeriodSeconds: 30
      containers:
        - name: nats
          image: {{ .image | quote }}
          {{- include "iroha.containerSecurity" $it | nindent 10 }}
          command: [sh, /etc/nats/start.sh]
          args: [--config, /etc/nats/nats.conf]
          env:
            - { name: PASSWORD_FILE, value: /etc/nats/password }
          ports:
            - { name: nats, containerPort: {{ $.Values.ports.nats }} }
            - { name: monitor, containerPort: {{ $.Values.ports.natsMonitor }} }
          resources: {{- toYaml .resources | nindent 12 }}
          startupProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 2
            failureThreshold: 300
          livenessProbe:
            httpGet: { path: '/healthz?js-enabled-only=true', port: monitor }
            periodSeconds: 15
            timeoutSeconds: 5
            failureThreshold: 8
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 3
            timeoutSeconds: 3
          volumeMounts:
            - { name: data, mountPath: /var/lib/nats }
            - { name: config, mountPath: /etc/nats, readOnly: true }
      volumes:
        - name: config
          projected:
            defaultMode: 288 # 0440
            sources:
              - configMap: { name: {{ include "iroha.name" $it }} }
              - secret:
                  name: {{ $peer.credentialsSecret | quote }}
                  items: [{ key: nats_password, path: password }]
              {{- with .tlsSecret }}
              - secret: { name: {{ . | quote }} }
              {{- end }}
{{- end }}
{{- end }}
{{- end }}

{{- define "iroha.natsConfig" -}}
{{- $values := .root.Values -}}
listen: "{{ $values.bindAddress }}:{{ $values.ports.nats }}"
http: "{{ $values.bindAddress }}:{{ $values.ports.natsMonitor }}"
max_payload: 16MB
# Without `always`, an acknowledged write may wait two minutes for its fsync.
jetstream { store_dir: "/var/lib/nats", sync_interval: always }
authorization { user: iroha, password: $QUOTED_PASSWORD }
{{- if .peer.nats.tlsSecret }}
tls { cert_file: "/etc/nats/tls.crt", key_file: "/etc/nats/tls.key" }
{{- end }}
{{- end }}
