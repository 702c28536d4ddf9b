{{- /*
Replaces outdated pods one peer at a time. It is no hook: a tool that waits for every pod before it
runs hooks would wait for ever on a new peer that the others do not admit yet.
*/ -}}
{{- $it := dict "root" . "component" "upgrade" "usesApi" true }}
{{- $revision := include "iroha.revision" . }}
{{- $peers := list }}
{{- $pods := list }}
{{- range $peer := include "iroha.peers" . | fromJsonArray }}
  {{- $sets := list }}
  {{- range include "iroha.coreComponents" $peer | fromJsonArray }}
    {{- $set := include "iroha.name" (dict "root" $ "peer" $peer "component" .) }}
    {{- $sets = append $sets $set }}
    {{- $pods = append $pods (printf "%s-0" $set) }}
  {{- end }}
  {{- $planes := list }}
  {{- range $component, $plane := .planes }}
    {{- if .stores }}
      {{- $set := include "iroha.name" (dict "root" $ "peer" $peer "component" $component) }}
      {{- $planes = append $planes $set }}
      {{- $pods = append $pods (printf "%s-0" $set) }}
    {{- end }}
  {{- end }}
  {{- $url := printf "http://%s:%v" (include "iroha.host" (dict "root" $ "peer" $peer "component" "sumeragi")) $.Values.ports.admin }}
  {{- $peers = append $peers (dict "name" .name "admin_url" $url "stateful_sets" $sets "plane_sets" $planes) }}
{{- end }}
{{- $rules := list
  (dict "apiGroups" (list "apps") "resources" (list "statefulsets") "verbs" (list "list"))
  (dict "apiGroups" (list "") "resources" (list "pods") "verbs" (list "list"))
  (dict "apiGroups" (list "") "resources" (list "pods") "verbs" (list "delete") "resourceNames" $pods) }}
{{ include "iroha.account" (merge (dict "annotations" dict "rules" $rules) $it) }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ include "iroha.name" $it }}-{{ $revision }}
  namespace: {{ .Release.Namespace | quote }}
  labels: {{- include "iroha.labels" $it | nindent 4 }}
spec:
  # A second run would take a peer that failed its upgrade for one that was down before.
  backoffLimit: 0
  template:
    metadata:
      labels: {{- include "iroha.selectorLabels" $it | nindent 8 }}
      # It is not run again, so an idle node must not be taken from under it.
      annotations:
        cluster-autoscaler.kubernetes.io/safe-to-evict: 'false'
        karpenter.sh/do-not-disrupt: 'true'
    spec:
      {{- include "iroha.podBasics" $it | nindent 6 }}
      serviceAccountName: {{ include "iroha.name" $it }}
      restartPolicy: Never
      containers:
        - {{- include "iroha.containerBasics" $it | nindent 10 }}
          command: [iroha-deploy, upgrade]
          args:
            - --namespace={{ .Release.Namespace }}
            - --release={{ .Release.Name }}
            - --revision={{ $revision }}
            - --step-timeout={{ int .Values.upgrade.stepTimeoutSeconds }}
            - --network=/etc/iroha/network/network.json
            - {{ printf "--peers=%s" (toJson $peers) | quote }}
          resources: {{- toYaml .Values.jobs.resources | nindent 12 }}
          volumeMounts:
            - { name: network, mountPath: /etc/iroha/network, readOnly: true }
      volumes:
        - name: network
          secret: { secretName: {{ include "iroha.fullname" . }}-network }
